/* Triangulation: an order to eliminate a network's nodes in that keeps the cliques small. */
#ifndef CAIRN_BAYES_ELIMINATION_H
#define CAIRN_BAYES_ELIMINATION_H

#include "core/bayes/scope.h"

/* A node's rank is its place in the order. */
typedef struct {
    uint32_t node;
    cairn_scope clique; /* Ranks: its own, then those of the neighbours that it had left. */
    uint32_t size;      /* Entries in that clique. */
    uint32_t cover;     /* The rank of a child whose clique covers this one, or CAIRN_NO_INDEX. */
} cairn_step;

typedef struct {
    size_t step_count;
    cairn_step *steps; /* By rank. */
    uint32_t *ranks;   /* By node; CAIRN_NO_INDEX for one that takes no part. */
    size_t entries;    /* In the cliques that no other covers. */
} cairn_elimination;

/* The same network always gets the same order. CAIRN_OVER_LIMIT if none is found whose entries are
 * within `limit`. The more `queries` it is to serve, the longer the search.
 * Release the result whatever the status. */
cairn_status cairn_elimination_find(const cairn_network *network, const cairn_role *roles,
                                    size_t queries, size_t limit, cairn_elimination *best);
void cairn_elimination_release(cairn_elimination *self);

#endif
