/* Hugin's two passes over a junction tree, in any arithmetic. Freestanding.
 *
 *     reset, then absorb every node's table; weigh in evidence; collect; distribute; marginals. */
#ifndef CAIRN_BAYES_TRAVERSAL_H
#define CAIRN_BAYES_TRAVERSAL_H

#include <stdbool.h>

#include "core/bayes/layout.h"

/* Operations on whole tables, so that the cost of calling through a pointer is not felt. */
typedef struct {
    size_t width; /* Of a number, in bytes. */
    void (*fill)(void *table, size_t count, bool one);
    /* These take a clique, a smaller table, and the stored plan from the one onto the other. */
    void (*multiply)(void *clique, const void *factor, const uint32_t *plan);
    void (*add_onto)(const void *clique, void *sums, const uint32_t *plan);
    /* These take a clique of `size` entries as rows of `count`. */
    void (*multiply_rows)(void *clique, size_t size, const void *factor, size_t count);
    void (*fold_rows)(const void *clique, size_t size, void *folded, size_t count, bool maximise);
    /* 0 / 0 is 0. */
    void (*divide)(void *table, const void *divisors, size_t count);
    /* Divides by a power of two, and returns the power. NULL if numbers cannot underflow. */
    int (*rescale)(void *table, size_t count);
} cairn_arithmetic;

typedef struct {
    const cairn_layout *layout;
    const cairn_arithmetic *arithmetic;
    void *workspace;
} cairn_traversal;

static inline void *cairn_traversal_at(const cairn_traversal *self, size_t place) {
    return (char *)self->workspace + place * self->arithmetic->width;
}

CAIRN_LINKAGE void cairn_traversal_reset(const cairn_traversal *self);
CAIRN_LINKAGE void cairn_traversal_absorb(const cairn_traversal *self, size_t node,
                                          const void *weights);
CAIRN_LINKAGE void cairn_traversal_weigh(const cairn_traversal *self, size_t node,
                                         const void *likelihood);

/* Sums nodes out of the first `summed` cliques, and maximises them out of the rest. The answer is
 * the root's one entry, times two to the power returned. */
CAIRN_LINKAGE int64_t cairn_traversal_collect(const cairn_traversal *self, size_t summed);
CAIRN_LINKAGE void cairn_traversal_distribute(const cairn_traversal *self);

/* In proportion to the node's posterior. */
CAIRN_LINKAGE void cairn_traversal_marginal(const cairn_traversal *self, size_t node, void *sums);

#endif
