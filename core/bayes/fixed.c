#include "core/bayes/fixed.h"

#include "core/bayes/fixed_number.h"
#include "core/bayes/traversal.h"

#include "core/bayes/tables.inc"

cairn_fixed cairn_fixed_from(uint64_t whole, int32_t power) {
    return cairn_number_rounded(whole,
                                (power < CAIRN_EXPONENT_LIMIT ? power : CAIRN_EXPONENT_LIMIT) + 64);
}

/* The arena holds a likelihood for every state, a marginal for every state, and the workspace. */

void cairn_fixed_clear(const cairn_fixed_network *self, cairn_fixed *arena) {
    cairn_tables_fill(arena, self->layout.state_count, true);
}

void cairn_fixed_observe(const cairn_fixed_network *self, cairn_fixed *arena, size_t node,
                         size_t state) {
    const cairn_placement *place = &self->layout.nodes[node];
    for (size_t i = 0; i < place->state_count; i++)
        if (i != state)
            arena[place->first_state + i] = (cairn_fixed){0, 0};
}

void cairn_fixed_weigh(const cairn_fixed_network *self, cairn_fixed *arena, size_t node,
                       const cairn_fixed *likelihood) {
    const cairn_placement *place = &self->layout.nodes[node];
    cairn_tables_multiply_rows(arena + place->first_state, place->state_count, likelihood,
                               place->state_count);
}

static bool cairn_fixed_all_ones(const cairn_fixed *numbers, size_t count) {
    const cairn_fixed one = cairn_number_one();
    for (size_t i = 0; i < count; i++)
        if (numbers[i].mantissa != one.mantissa || numbers[i].exponent != one.exponent)
            return false;
    return true;
}

static void cairn_fixed_normalise(cairn_fixed *numbers, size_t count) {
    cairn_fixed total;
    cairn_tables_fold_rows(numbers, count, &total, 1, false);
    for (size_t i = 0; i < count; i++)
        numbers[i] = cairn_number_over(numbers[i], total);
}

cairn_fixed cairn_fixed_propagate(const cairn_fixed_network *self, cairn_fixed *arena) {
    const cairn_layout *layout = &self->layout;
    cairn_fixed *marginals = arena + layout->state_count;
    cairn_fixed *workspace = marginals + layout->state_count;
    const cairn_traversal traversal = {layout, &cairn_number_tables, workspace};
    cairn_traversal_reset(&traversal);
    for (size_t i = 0; i < layout->node_count; i++) {
        const cairn_placement *place = &layout->nodes[i];
        cairn_traversal_absorb(&traversal, i, self->weights + place->first_weight);
        if (!cairn_fixed_all_ones(arena + place->first_state, place->state_count))
            cairn_traversal_weigh(&traversal, i, arena + place->first_state);
    }
    cairn_traversal_collect(&traversal, layout->clique_count);
    cairn_traversal_distribute(&traversal);
    for (size_t i = 0; i < layout->node_count; i++) {
        const cairn_placement *place = &layout->nodes[i];
        cairn_traversal_marginal(&traversal, i, marginals + place->first_state);
        cairn_fixed_normalise(marginals + place->first_state, place->state_count);
    }
    return workspace[layout->cliques[layout->clique_count - 1].table];
}

uint32_t cairn_fixed_marginal(const cairn_fixed_network *self, const cairn_fixed *arena,
                              size_t node, size_t state) {
    const cairn_fixed share =
        arena[self->layout.state_count + self->layout.nodes[node].first_state + state];
    if (share.exponent > 0)
        return CAIRN_FIXED_CERTAIN;
    return share.exponent > -31 ? share.mantissa >> (1 - share.exponent) : 0;
}
