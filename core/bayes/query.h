/* The inside of a query, and the steps that its different questions share. */
#ifndef CAIRN_BAYES_QUERY_H
#define CAIRN_BAYES_QUERY_H

#include "core/bayes/tree.h"
#include "core/bayes/wide.h"

struct cairn_query {
    const cairn_junction *tree;
    bool *has_evidence;      /* By node. */
    cairn_wide *likelihoods; /* By state, for those nodes only. */
    double *marginals;       /* By state. */
    uint32_t *choices;       /* By clique: its entry in the likeliest explanation. */
    void *workspace;         /* Room for wide numbers; doubles touch only half of it. */
    bool wide;               /* What it holds now. */
};

/* Enters the evidence and collects, as cairn_traversal_collect does. Returns the answer's log. */
double cairn_query_collect(cairn_query *self, size_t summed);

/* After collecting with the same `summed`: chooses the best entry of each clique that maximised. */
void cairn_query_choose(cairn_query *self, size_t summed);
size_t cairn_query_chosen_state(const cairn_query *self, size_t node);

/* Normalises `count` numbers of the workspace, from `place`. */
void cairn_query_shares(const cairn_query *self, size_t place, size_t count, double *shares);

#endif
