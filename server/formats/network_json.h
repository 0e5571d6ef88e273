/* Networks and their posteriors as JSON. Each function returns a new value, or NULL when out of
 * memory. */
#ifndef SERVER_FORMATS_NETWORK_JSON_H
#define SERVER_FORMATS_NETWORK_JSON_H

#include <jansson.h>

#include "core/bayes/junction.h"

json_t *network_json(const cairn_network *network, bool with_tables);

/* {NODE: {STATE: probability}}, after a propagation that found the evidence possible. */
json_t *marginals_json(const cairn_network *network, const cairn_query *query);

json_t *numbers_json(const double *numbers, size_t count);

#endif
