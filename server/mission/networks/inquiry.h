/* Answers a question about a network, for the API and the command line alike. */
#ifndef SERVER_MISSION_NETWORKS_INQUIRY_H
#define SERVER_MISSION_NETWORKS_INQUIRY_H

#include <jansson.h>

#include "core/bayes/junction.h"
#include "server/base/problem.h"

/* `question` is the body of POST /networks/{name}/query. Returns new JSON. */
json_t *inquiry_answer(const cairn_network *network, const cairn_junction *tree,
                       const json_t *question, problem *error);

/* Whether its cost can be far above one pass over the tree. */
bool inquiry_eliminates(const json_t *question);

#endif
