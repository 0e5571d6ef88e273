#include "core/bayes/graph.h"

#include <stdlib.h>
#include <string.h>

cairn_graph cairn_graph_create(size_t count) {
    cairn_vertex *vertices = calloc(count + 1, sizeof *vertices);
    return (cairn_graph){vertices ? count : 0, vertices, !vertices};
}

void cairn_graph_release(cairn_graph *self) {
    for (size_t i = 0; i < self->count; i++)
        free(self->vertices[i].neighbours);
    free(self->vertices);
    *self = (cairn_graph){0};
}

/* Where `other` is among the neighbours, or would go. */
static size_t place_of(const cairn_vertex *vertex, uint32_t other) {
    size_t low = 0, high = vertex->degree;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (vertex->neighbours[middle] < other)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool cairn_graph_joins(const cairn_graph *self, uint32_t a, uint32_t b) {
    const cairn_vertex *vertex = &self->vertices[a];
    const size_t at = place_of(vertex, b);
    return at < vertex->degree && vertex->neighbours[at] == b;
}

static bool make_room(cairn_vertex *vertex) {
    if (vertex->degree < vertex->capacity)
        return true;
    const uint32_t capacity = 2 * vertex->capacity + 6;
    uint32_t *neighbours = realloc(vertex->neighbours, capacity * sizeof *neighbours);
    if (!neighbours)
        return false;
    vertex->neighbours = neighbours;
    vertex->capacity = capacity;
    return true;
}

static void insert(cairn_vertex *vertex, uint32_t other) {
    const size_t at = place_of(vertex, other);
    uint32_t *slot = vertex->neighbours + at;
    memmove(slot + 1, slot, (vertex->degree++ - at) * sizeof *slot);
    *slot = other;
}

bool cairn_graph_join(cairn_graph *self, uint32_t a, uint32_t b) {
    if (self->failed || cairn_graph_joins(self, a, b))
        return false;
    self->failed = !make_room(&self->vertices[a]) || !make_room(&self->vertices[b]);
    if (self->failed)
        return false;
    insert(&self->vertices[a], b);
    insert(&self->vertices[b], a);
    return true;
}

void cairn_graph_detach(cairn_graph *self, uint32_t vertex) {
    for (size_t i = 0; i < self->vertices[vertex].degree; i++) {
        cairn_vertex *other = &self->vertices[self->vertices[vertex].neighbours[i]];
        const size_t at = place_of(other, vertex);
        uint32_t *slot = other->neighbours + at;
        memmove(slot, slot + 1, (--other->degree - at) * sizeof *slot);
    }
}
