/* A network that has been read, and its junction tree once one is needed. Models are counted
 * references, and any thread may use them with no lock. */
#ifndef SERVER_MISSION_NETWORKS_MODEL_H
#define SERVER_MISSION_NETWORKS_MODEL_H

#include <stdatomic.h>

#include "core/bayes/junction.h"
#include "server/formats/network_file.h"

/* Entries in the cliques of a tree that a station will keep and query. */
#define MODEL_TREE_LIMIT ((size_t)30000000)

typedef struct {
    atomic_size_t owners;
    uint64_t hash; /* Of its file. */
    cairn_network *network;
    _Atomic(cairn_junction *) tree;
    atomic_bool too_wide; /* Remembered, because finding out is costly. */
} model;

model *model_read(span file, const char *name, problem *error);

/* Both take NULL. */
model *model_share(model *self);
void model_release(model *self);

/* Compiles it, the first time. The tree lives as long as the model. */
const cairn_junction *model_tree(model *self, problem *error);

/* A rough count of the bytes that it holds now. */
size_t model_weight(const model *self);

#endif
