/* The inside of a junction tree. */
#ifndef CAIRN_BAYES_TREE_H
#define CAIRN_BAYES_TREE_H

#include "core/bayes/elimination.h"
#include "core/bayes/junction.h"
#include "core/bayes/layout.h"

struct cairn_junction {
    const cairn_network *network;
    size_t limit; /* On its entries, and on those of the trees for its questions. */
    cairn_role *roles;
    uint32_t *ranks;
    cairn_layout layout; /* Of the three arrays below. */
    cairn_placement *nodes;
    cairn_clique *cliques;
    uint32_t *plans;
    size_t summed;    /* How many cliques, from the first, eliminate CAIRN_SUMMED nodes. */
    double *weights;  /* The nodes' tables, in the layout's order. */
    double *products; /* Every clique, with its nodes' tables multiplied in. */
    bool underflowed; /* In those products, which are then of no use. */
};

/* A tree for one question. It takes the roles over, even if it fails. A node that takes no part has
 * a single state in the layout: the one it is pinned to. */
cairn_status cairn_junction_compile_roles(const cairn_junction *whole, cairn_role *roles,
                                          cairn_junction **tree);

/* Fills the layout of a tree that has its network and roles. */
cairn_status cairn_junction_lay_out(cairn_junction *self, const cairn_elimination *order);

#endif
