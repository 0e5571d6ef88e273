/* What ties a node to a rover: its kind, the telemetry it is bound to, and the alert it raises.
 *
 * A file gives them as plain properties, which other tools pass over. JSON and a rover's
 * description give them as objects. Both are checked here, as objects. */
#ifndef SERVER_FORMATS_NETWORK_WIRING_H
#define SERVER_FORMATS_NETWORK_WIRING_H

#include <jansson.h>

#include "core/bayes/network.h"
#include "server/record/record.h"

#define PROPERTY_PREFIX "cairn_"
#define PROPERTY_KIND PROPERTY_PREFIX "kind"
#define PROPERTY_EDGES PROPERTY_PREFIX "gaussian_edges"
#define PROPERTY_MEANS PROPERTY_PREFIX "gaussian_means"
#define PROPERTY_SIGMAS PROPERTY_PREFIX "gaussian_sigmas"

enum { BIN_EDGE_LIMIT = 63 };

typedef struct {
    size_t node;
    record_member member;
    record_slot slot;      /* Of a group. */
    char entry[NAME_SIZE]; /* Of any other member. */
    size_t edge_count;
    double edges[BIN_EDGE_LIMIT];
    double sigma;
} node_binding;

typedef struct {
    size_t node, state;
    double above;
} node_threshold;

/* Both leave `node` for the caller to set. `path` names the value in messages. */
bool wiring_read_binding(const cairn_node *node, const json_t *value, const char *path,
                         node_binding *out, problem *error);
bool wiring_read_threshold(const cairn_node *node, const json_t *value, const char *path,
                           node_threshold *out, problem *error);

/* A new object from the node's properties, for "binding" or "alert"; NULL if it has none. */
json_t *wiring_json(const cairn_node *node, const char *group);

/* The property that stands for a member of "binding", "alert" or "gaussian"; NULL if none does. */
const char *wiring_property(const char *group, const char *member);

/* Keeps a file's property on one line, and takes the node's kind from it. */
bool wiring_add_property(cairn_node *node, const char *key, const char *value, problem *error);

/* Once it has all its properties. */
bool wiring_check(const cairn_node *node, problem *error);

/* False for those of the Gaussian form, which is written as the table that it gave. */
bool wiring_is_written(const cairn_property *property);

/* By cairn_node_kind; ends with NULL. */
extern const char *const node_kind_names[];

#endif
