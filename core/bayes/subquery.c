/* Marginal MAP and joint posteriors. Each compiles a tree of its own, over only the nodes that
 * matter to it, with those that it asks about eliminated last. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/bayes/query.h"

/* The only state that the evidence allows, or CAIRN_NO_INDEX. */
static uint32_t certain_state(const cairn_query *self, size_t node) {
    const cairn_placement *place = &self->tree->nodes[node];
    uint32_t allowed = 0, state = 0;
    for (uint32_t i = 0; self->has_evidence[node] && i < place->state_count; i++)
        if (self->likelihoods[place->first_state + i].mantissa > 0) {
            allowed++;
            state = i;
        }
    return allowed == 1 || place->state_count == 1 ? state : CAIRN_NO_INDEX;
}

static cairn_role role_of(const cairn_query *self, size_t node, cairn_fate fate, size_t place) {
    const uint32_t state = certain_state(self, node);
    /* A joint table has room for every state, even those that the evidence rules out. */
    const bool spread = fate == CAIRN_JOINED && self->tree->nodes[node].state_count > 1;
    return state == CAIRN_NO_INDEX || spread ? (cairn_role){fate, (uint32_t)place}
                                             : (cairn_role){CAIRN_PINNED, state};
}

/* `pending` has room for every node. */
static void revive_ancestors(const cairn_query *self, cairn_role *roles, size_t *pending) {
    const cairn_network *network = self->tree->network;
    size_t count = 0;
    for (size_t node = 0; node < network->node_count; node++)
        if (roles[node].fate != CAIRN_BARREN)
            pending[count++] = node;
    while (count > 0) {
        const cairn_node *child = &network->nodes[pending[--count]];
        for (size_t i = 0; i < child->parent_count; i++) {
            const size_t parent = child->parents[i];
            if (roles[parent].fate != CAIRN_BARREN)
                continue;
            roles[parent] = role_of(self, parent, CAIRN_SUMMED, 0);
            pending[count++] = parent;
        }
    }
}

/* NULL when out of memory. */
static cairn_role *cast_roles(const cairn_query *self, const size_t *nodes, size_t count,
                              cairn_fate fate) {
    const size_t node_count = self->tree->layout.node_count;
    cairn_role *roles = calloc(node_count + 1, sizeof *roles);
    size_t *pending = roles ? calloc(node_count + 1, sizeof *pending) : NULL;
    if (!pending) {
        free(roles);
        return NULL;
    }
    for (size_t node = 0; node < node_count; node++)
        roles[node] = self->has_evidence[node] ? role_of(self, node, CAIRN_SUMMED, 0)
                                               : (cairn_role){CAIRN_BARREN, 0};
    for (size_t i = 0; i < count; i++)
        roles[nodes[i]] = role_of(self, nodes[i], fate, i);
    revive_ancestors(self, roles, pending);
    free(pending);
    return roles;
}

typedef struct {
    cairn_junction *tree;
    cairn_query *query;
} subquery;

/* Close it whatever the status. */
static cairn_status open_subquery(const cairn_query *self, const size_t *nodes, size_t count,
                                  cairn_fate fate, subquery *out) {
    const cairn_layout *layout = &self->tree->layout;
    const cairn_status status =
        cairn_junction_compile_roles(self->tree, cast_roles(self, nodes, count, fate), &out->tree);
    if (status != CAIRN_OK)
        return status;
    out->query = cairn_query_create(out->tree);
    if (!out->query)
        return CAIRN_NO_MEMORY;
    memcpy(out->query->has_evidence, self->has_evidence, layout->node_count * sizeof(bool));
    memcpy(out->query->likelihoods, self->likelihoods, layout->state_count * sizeof(cairn_wide));
    return CAIRN_OK;
}

static void close_subquery(subquery *self) {
    cairn_query_destroy(self->query);
    cairn_junction_destroy(self->tree);
}

cairn_status cairn_query_map(cairn_query *self, const size_t *nodes, size_t count, size_t *states,
                             double *log_probability) {
    subquery own = {0};
    const cairn_status status = open_subquery(self, nodes, count, CAIRN_MAXIMISED, &own);
    if (status == CAIRN_OK) {
        *log_probability = cairn_query_collect(own.query, own.tree->summed);
        cairn_query_choose(own.query, own.tree->summed);
        for (size_t i = 0; i < count; i++)
            states[i] = cairn_query_chosen_state(own.query, nodes[i]);
    }
    close_subquery(&own);
    return status;
}

cairn_status cairn_query_joint(cairn_query *self, const size_t *nodes, size_t count,
                               double *joint) {
    subquery own = {0};
    const cairn_status status = open_subquery(self, nodes, count, CAIRN_JOINED, &own);
    if (status == CAIRN_OK) {
        const cairn_clique *joined = &own.tree->cliques[own.tree->summed];
        if (isinf(cairn_query_collect(own.query, own.tree->layout.clique_count)))
            memset(joint, 0, joined->size * sizeof *joint);
        else
            cairn_query_shares(own.query, joined->table, joined->size, joint);
    }
    close_subquery(&own);
    return status;
}
