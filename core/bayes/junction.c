#include "core/bayes/junction.h"

#include <stdlib.h>

#include "core/bayes/doubles.h"
#include "core/bayes/tree.h"

/* NULL when out of memory. */
static cairn_role *sum_every_node(const cairn_network *network) {
    cairn_role *roles = calloc(network->node_count + 1, sizeof *roles);
    for (size_t i = 0; roles && i < network->node_count; i++)
        roles[i].fate = network->nodes[i].state_count > 1 ? CAIRN_SUMMED : CAIRN_PINNED;
    return roles;
}

static cairn_status shape(cairn_junction *self, size_t queries) {
    cairn_elimination order;
    cairn_status status =
        cairn_elimination_find(self->network, self->roles, queries, self->limit, &order);
    if (status == CAIRN_OK)
        status = cairn_junction_lay_out(self, &order);
    self->ranks = order.ranks;
    order.ranks = NULL;
    cairn_elimination_release(&order);
    if (status != CAIRN_OK)
        return status;
    self->weights = calloc(self->layout.weight_count + 1, sizeof *self->weights);
    self->products = calloc(self->layout.messages, sizeof *self->products);
    return self->weights && self->products ? CAIRN_OK : CAIRN_NO_MEMORY;
}

static cairn_status compile(const cairn_network *network, cairn_role *roles, size_t queries,
                            size_t limit, cairn_junction **tree) {
    cairn_junction *self = roles ? calloc(1, sizeof *self) : NULL;
    *tree = NULL;
    if (!self) {
        free(roles);
        return CAIRN_NO_MEMORY;
    }
    self->network = network;
    self->roles = roles;
    self->limit = limit < CAIRN_TABLE_LIMIT ? limit : CAIRN_TABLE_LIMIT;
    const cairn_status status = shape(self, queries);
    if (status != CAIRN_OK) {
        cairn_junction_destroy(self);
        return status;
    }
    cairn_junction_reload(self);
    *tree = self;
    return CAIRN_OK;
}

cairn_status cairn_junction_compile(const cairn_network *network, cairn_junction **tree) {
    return cairn_junction_compile_within(network, CAIRN_TABLE_LIMIT, tree);
}

cairn_status cairn_junction_compile_within(const cairn_network *network, size_t limit,
                                           cairn_junction **tree) {
    enum { TYPICAL_QUERIES = 32 };
    return compile(network, sum_every_node(network), TYPICAL_QUERIES, limit, tree);
}

cairn_status cairn_junction_compile_roles(const cairn_junction *whole, cairn_role *roles,
                                          cairn_junction **tree) {
    return compile(whole->network, roles, 1, whole->limit, tree);
}

void cairn_junction_destroy(cairn_junction *self) {
    if (!self)
        return;
    free(self->roles);
    free(self->ranks);
    free(self->nodes);
    free(self->cliques);
    free(self->plans);
    free(self->weights);
    free(self->products);
    free(self);
}

/* A walk over a node's own table, in the order that the layout has its family in. */
typedef struct {
    size_t at, count;
    struct {
        size_t state, size, stride;
    } axes[CAIRN_SCOPE_LIMIT];
} table_walk;

static table_walk begin_walk(const cairn_junction *self, size_t node) {
    const cairn_node *child = &self->network->nodes[node];
    const cairn_scope family = cairn_family_scope(self->network, self->roles, self->ranks, node);
    table_walk walk = {.count = family.count};
    size_t stride = 1;
    for (size_t i = child->parent_count + 1; i-- > 0;) {
        const size_t member = i < child->parent_count ? child->parents[i] : node;
        const size_t size = self->network->nodes[member].state_count;
        if (self->roles[member].fate == CAIRN_PINNED)
            walk.at += stride * self->roles[member].place;
        for (size_t axis = 0; axis < family.count; axis++)
            if (family.members[axis] == self->ranks[member]) {
                walk.axes[axis].size = size;
                walk.axes[axis].stride += stride;
            }
        stride *= size;
    }
    return walk;
}

static void advance(table_walk *walk) {
    for (size_t i = walk->count; i-- > 0;) {
        walk->at += walk->axes[i].stride;
        if (++walk->axes[i].state < walk->axes[i].size)
            return;
        walk->at -= walk->axes[i].stride * walk->axes[i].size;
        walk->axes[i].state = 0;
    }
}

static void copy_weights(const cairn_junction *self, size_t node, double *weights) {
    if (self->roles[node].fate == CAIRN_BARREN) {
        weights[0] = 1;
        return;
    }
    table_walk walk = begin_walk(self, node);
    for (size_t i = 0; i < self->nodes[node].weight_count; i++, advance(&walk))
        weights[i] = self->network->nodes[node].table[walk.at];
}

void cairn_junction_reload(cairn_junction *self) {
    const cairn_traversal traversal = {&self->layout, cairn_doubles_arithmetic(), self->products};
    cairn_doubles_watch();
    cairn_traversal_reset(&traversal);
    for (size_t node = 0; node < self->layout.node_count; node++) {
        double *weights = self->weights + self->nodes[node].first_weight;
        copy_weights(self, node, weights);
        cairn_traversal_absorb(&traversal, node, weights);
    }
    self->underflowed = cairn_doubles_left_range();
}

size_t cairn_junction_size(const cairn_junction *self) {
    return self->layout.messages - 1; /* The root is only there to gather the others. */
}
