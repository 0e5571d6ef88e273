/* A compiled Bayesian network as C source for a rover's firmware. */
#ifndef SERVER_FORMATS_NETWORK_C_H
#define SERVER_FORMATS_NETWORK_C_H

#include "core/bayes/junction.h"
#include "server/base/buffer.h"

/* Appends one self-contained header: the integer engine, the network's constant tables, and enums
 * for its nodes and states. `tree` was compiled from `network`. `symbol` names the network and
 * begins every other name; what C does not allow in a name is replaced. */
bool network_write_c(buffer *out, const cairn_network *network, const cairn_junction *tree,
                     const char *symbol, problem *error);

#endif
