/* Marginals by integer arithmetic alone, in the caller's memory. Freestanding.
 *
 *     clear, then observe and weigh as needed; propagate; then read marginals.
 *
 * An arena is an array of CAIRN_FIXED_ARENA(...) numbers, and holds all that changes. */
#ifndef CAIRN_BAYES_FIXED_H
#define CAIRN_BAYES_FIXED_H

#include "core/bayes/layout.h"

/* mantissa * 2^(exponent - 32), with the mantissa's top bit set; or all zeros. Each number has its
 * own exponent, because later evidence can make a table's smallest entry the one that matters. */
typedef struct {
    uint32_t mantissa;
    int32_t exponent;
} cairn_fixed;

typedef struct {
    cairn_layout layout;
    const cairn_fixed *weights;
} cairn_fixed_network;

#define CAIRN_FIXED_ARENA(state_count, workspace) (2 * (size_t)(state_count) + (workspace))

/* A marginal of 1. */
#define CAIRN_FIXED_CERTAIN ((uint32_t)1 << 31)

/* whole * 2^power. */
CAIRN_LINKAGE cairn_fixed cairn_fixed_from(uint64_t whole, int32_t power);

CAIRN_LINKAGE void cairn_fixed_clear(const cairn_fixed_network *self, cairn_fixed *arena);

/* A second piece of evidence on one node multiplies the first. */
CAIRN_LINKAGE void cairn_fixed_observe(const cairn_fixed_network *self, cairn_fixed *arena,
                                       size_t node, size_t state);
CAIRN_LINKAGE void cairn_fixed_weigh(const cairn_fixed_network *self, cairn_fixed *arena,
                                     size_t node, const cairn_fixed *likelihood);

/* Returns the evidence's probability. If its mantissa is 0 the marginals mean nothing. */
CAIRN_LINKAGE cairn_fixed cairn_fixed_propagate(const cairn_fixed_network *self,
                                                cairn_fixed *arena);

/* From 0 to CAIRN_FIXED_CERTAIN. It holds until the next propagation. */
CAIRN_LINKAGE uint32_t cairn_fixed_marginal(const cairn_fixed_network *self,
                                            const cairn_fixed *arena, size_t node, size_t state);

#endif
