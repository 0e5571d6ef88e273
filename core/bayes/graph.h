/* An undirected graph that vertices are eliminated from. */
#ifndef CAIRN_BAYES_GRAPH_H
#define CAIRN_BAYES_GRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t degree, capacity;
    uint32_t *neighbours; /* Rising. */
} cairn_vertex;

typedef struct {
    size_t count;
    cairn_vertex *vertices;
    bool failed; /* Memory ran out, and some vertices or edges are missing. */
} cairn_graph;

cairn_graph cairn_graph_create(size_t count);
void cairn_graph_release(cairn_graph *self);

bool cairn_graph_joins(const cairn_graph *self, uint32_t a, uint32_t b);

/* Whether the edge is new. */
bool cairn_graph_join(cairn_graph *self, uint32_t a, uint32_t b);

/* Its neighbours forget the vertex, but it remembers them. */
void cairn_graph_detach(cairn_graph *self, uint32_t vertex);

#endif
