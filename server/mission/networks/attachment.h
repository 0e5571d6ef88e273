/* A network as one rover uses it: compiled, with the bindings and alerts of its file and of the
 * rover's description put together. A counted reference that never changes. */
#ifndef SERVER_MISSION_NETWORKS_ATTACHMENT_H
#define SERVER_MISSION_NETWORKS_ATTACHMENT_H

#include "server/formats/network_wiring.h"
#include "server/mission/networks/library.h"

/* It may be propagated at every record, and its marginals are in every state that is shown. */
enum {
    ATTACHED_STATE_LIMIT = 1000, /* Of all nodes together. */
    ATTACHED_TREE_LIMIT = 100000,
    BINDING_LIMIT = 64,
    THRESHOLD_LIMIT = 16,
};

typedef struct attachment {
    atomic_size_t owners;
    json_t *given; /* The description's "network". */
    model *model;
    json_t *prior; /* The rover's state's "network", before any record. */
    size_t binding_count, threshold_count;
    node_binding bindings[BINDING_LIMIT];
    node_threshold thresholds[THRESHOLD_LIMIT];
} attachment;

/* To the stored network that `given` names, or to `instead` unless that is NULL. */
attachment *attachment_create(library *shelf, const json_t *given, model *instead, problem *error);

/* Both take NULL. */
attachment *attachment_share(attachment *self);
void attachment_release(attachment *self);

/* The rover's state's "network". Takes over `evidence` and `likelihoods`. `query` is NULL if
 * they were impossible. */
json_t *attachment_json(const attachment *self, json_t *evidence, json_t *likelihoods,
                        const cairn_query *query);

#endif
