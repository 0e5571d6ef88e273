#include "core/bayes/network.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No table within the limit has more parents that have two states or more. */
enum { PARENT_LIMIT = 64 };

static char *copy_of(const char *text) {
    const size_t size = strlen(text) + 1;
    char *copy = malloc(size);
    return copy ? memcpy(copy, text, size) : NULL;
}

cairn_network *cairn_network_create(const char *name) {
    cairn_network *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->name = copy_of(name);
    if (self->name)
        return self;
    free(self);
    return NULL;
}

static void release_node(cairn_node *node) {
    for (size_t i = 0; node->states && i < node->state_count; i++)
        free(node->states[i]);
    for (size_t i = 0; i < node->property_count; i++) {
        free(node->properties[i].key);
        free(node->properties[i].value);
    }
    free(node->name);
    free(node->states);
    free(node->parents);
    free(node->table);
    free(node->properties);
}

void cairn_network_destroy(cairn_network *self) {
    if (!self)
        return;
    for (size_t i = 0; i < self->node_count; i++)
        release_node(&self->nodes[i]);
    free(self->nodes);
    free(self->name);
    free(self);
}

static bool make_room(cairn_network *self) {
    if (self->node_count < self->capacity)
        return true;
    const size_t capacity = 2 * self->capacity + 8;
    cairn_node *nodes = realloc(self->nodes, capacity * sizeof *nodes);
    if (!nodes)
        return false;
    self->nodes = nodes;
    self->capacity = capacity;
    return true;
}

cairn_status cairn_network_add_node(cairn_network *self, const char *name, cairn_node_kind kind,
                                    const char *const *states, size_t state_count) {
    cairn_node node = {.name = copy_of(name),
                       .kind = kind,
                       .state_count = state_count,
                       .states = calloc(state_count, sizeof(char *))};
    bool whole = node.name && node.states && make_room(self);
    for (size_t i = 0; whole && i < state_count; i++) {
        node.states[i] = copy_of(states[i]);
        whole = node.states[i] != NULL;
    }
    if (!whole) {
        release_node(&node);
        return CAIRN_NO_MEMORY;
    }
    self->nodes[self->node_count++] = node;
    return CAIRN_OK;
}

cairn_status cairn_network_set_parents(cairn_network *self, size_t node, const size_t *parents,
                                       size_t parent_count) {
    cairn_node *child = &self->nodes[node];
    double entries = (double)child->state_count;
    for (size_t i = 0; i < parent_count; i++)
        entries *= (double)self->nodes[parents[i]].state_count;
    if (parent_count > PARENT_LIMIT || entries > (double)(CAIRN_TABLE_LIMIT - self->table_entries))
        return CAIRN_OVER_LIMIT;
    child->parents = calloc(parent_count + 1, sizeof *child->parents);
    child->table = calloc((size_t)entries, sizeof *child->table);
    if (!child->parents || !child->table)
        return CAIRN_NO_MEMORY;
    for (size_t i = 0; i < parent_count; i++)
        child->parents[i] = parents[i];
    child->parent_count = parent_count;
    child->row_count = (size_t)entries / child->state_count;
    self->table_entries += (size_t)entries;
    return CAIRN_OK;
}

static cairn_property *find_property(const cairn_node *self, const char *key) {
    for (size_t i = 0; i < self->property_count; i++)
        if (strcmp(self->properties[i].key, key) == 0)
            return &self->properties[i];
    return NULL;
}

/* With no value yet. NULL when out of memory. */
static cairn_property *add_property(cairn_node *self, const char *key) {
    cairn_property *all = realloc(self->properties, (self->property_count + 1) * sizeof *all);
    if (!all)
        return NULL;
    self->properties = all;
    all[self->property_count] = (cairn_property){.key = copy_of(key)};
    return all[self->property_count].key ? &all[self->property_count++] : NULL;
}

cairn_status cairn_node_set_property(cairn_node *self, const char *key, const char *value) {
    char *copy = copy_of(value);
    cairn_property *property = find_property(self, key);
    if (copy && !property)
        property = add_property(self, key);
    if (!copy || !property) {
        free(copy);
        return CAIRN_NO_MEMORY;
    }
    free(property->value);
    property->value = copy;
    return CAIRN_OK;
}

const char *cairn_node_property(const cairn_node *self, const char *key) {
    const cairn_property *property = find_property(self, key);
    return property ? property->value : NULL;
}

size_t cairn_network_find(const cairn_network *self, const char *name) {
    for (size_t i = 0; i < self->node_count; i++)
        if (strcmp(self->nodes[i].name, name) == 0)
            return i;
    return CAIRN_NOT_FOUND;
}

size_t cairn_node_find_state(const cairn_node *self, const char *name) {
    for (size_t i = 0; i < self->state_count; i++)
        if (strcmp(self->states[i], name) == 0)
            return i;
    return CAIRN_NOT_FOUND;
}

/* A depth-first walk towards the ancestors, on a stack of its own: chains can be long. */
typedef struct {
    size_t came_from, parents_seen;
    enum { UNSEEN, ON_PATH, CLEARED } mark;
} visit;

static size_t cycle_above(const cairn_network *self, size_t start, visit *visits) {
    visits[start] = (visit){CAIRN_NOT_FOUND, 0, ON_PATH};
    for (size_t at = start; at != CAIRN_NOT_FOUND;) {
        if (visits[at].parents_seen == self->nodes[at].parent_count) {
            visits[at].mark = CLEARED;
            at = visits[at].came_from;
            continue;
        }
        const size_t parent = self->nodes[at].parents[visits[at].parents_seen++];
        if (visits[parent].mark == ON_PATH)
            return parent;
        if (visits[parent].mark == UNSEEN) {
            visits[parent] = (visit){at, 0, ON_PATH};
            at = parent;
        }
    }
    return CAIRN_NOT_FOUND;
}

cairn_status cairn_network_find_cycle(const cairn_network *self, size_t *node) {
    visit *visits = calloc(self->node_count + 1, sizeof *visits);
    if (!visits)
        return CAIRN_NO_MEMORY;
    *node = CAIRN_NOT_FOUND;
    for (size_t i = 0; i < self->node_count && *node == CAIRN_NOT_FOUND; i++)
        if (visits[i].mark == UNSEEN)
            *node = cycle_above(self, i, visits);
    free(visits);
    return CAIRN_OK;
}

static bool normalise_row(double *row, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += row[i] >= 0 ? row[i] : NAN;
    if (!(sum > 0 && isfinite(sum)))
        return false;
    for (size_t i = 0; i < count; i++)
        row[i] /= sum;
    return true;
}

size_t cairn_node_normalise(cairn_node *self) {
    for (size_t row = 0; row < self->row_count; row++)
        if (!normalise_row(self->table + row * self->state_count, self->state_count))
            return row;
    return CAIRN_NOT_FOUND;
}

static void refresh_node(const cairn_network *network, cairn_node *node) {
    size_t states[PARENT_LIMIT] = {0};
    for (size_t index = 0; index < node->row_count; index++) {
        double *row = node->table + index * node->state_count;
        node->source(node->source_context, node, states, row);
        if (!normalise_row(row, node->state_count))
            for (size_t i = 0; i < node->state_count; i++)
                row[i] = 1 / (double)node->state_count;
        for (size_t i = node->parent_count;
             i > 0 && ++states[i - 1] == network->nodes[node->parents[i - 1]].state_count; i--)
            states[i - 1] = 0;
    }
}

void cairn_network_refresh(cairn_network *self) {
    for (size_t i = 0; i < self->node_count; i++)
        if (self->nodes[i].source)
            refresh_node(self, &self->nodes[i]);
}

void cairn_gaussian_row(double mean, double sigma, const double *edges, size_t edge_count,
                        double *row) {
    double below = 0;
    for (size_t i = 0; i < edge_count; i++) {
        const double up_to_edge =
            sigma > 0 ? erfc((mean - edges[i]) / (sigma * sqrt(2))) / 2 : (double)(mean < edges[i]);
        row[i] = up_to_edge - below;
        below = up_to_edge;
    }
    row[edge_count] = 1 - below;
}
