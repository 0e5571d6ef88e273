#include "core/bayes/quantise.h"

#include <math.h>
#include <stdlib.h>

#include "core/bayes/query.h"

static cairn_fixed quantised(cairn_wide number) {
    int exponent;
    const double fraction = frexp(number.mantissa, &exponent);
    const double power = (double)number.steps * CAIRN_WIDE_STEP + exponent - 64;
    return cairn_fixed_from((uint64_t)ldexp(fraction, 64),
                            (int32_t)fmax(-0x1p30, fmin(0x1p30, power)));
}

const cairn_layout *cairn_junction_layout(const cairn_junction *self) {
    return &self->layout;
}

cairn_fixed *cairn_junction_quantise(const cairn_junction *self) {
    cairn_fixed *weights = calloc(self->layout.weight_count + 1, sizeof *weights);
    for (size_t i = 0; weights && i < self->layout.weight_count; i++)
        weights[i] = quantised(cairn_wide_from(self->weights[i]));
    return weights;
}

static void enter_evidence(const cairn_query *self, const cairn_fixed_network *network,
                           cairn_fixed *arena) {
    cairn_fixed *likelihood = self->workspace;
    cairn_fixed_clear(network, arena);
    for (size_t node = 0; node < network->layout.node_count; node++) {
        const cairn_placement *place = &network->layout.nodes[node];
        if (!self->has_evidence[node])
            continue;
        for (size_t i = 0; i < place->state_count; i++)
            likelihood[i] = quantised(self->likelihoods[place->first_state + i]);
        cairn_fixed_weigh(network, arena, node, likelihood);
    }
}

static double propagate(cairn_query *self, const cairn_fixed_network *network, cairn_fixed *arena) {
    enter_evidence(self, network, arena);
    const cairn_fixed evidence = cairn_fixed_propagate(network, arena);
    for (size_t node = 0; node < network->layout.node_count; node++) {
        const cairn_placement *place = &network->layout.nodes[node];
        for (size_t i = 0; i < place->state_count; i++)
            self->marginals[place->first_state + i] =
                (double)cairn_fixed_marginal(network, arena, node, i) / CAIRN_FIXED_CERTAIN;
    }
    return evidence.mantissa ? log(ldexp(evidence.mantissa, -32)) + evidence.exponent * log(2)
                             : -INFINITY;
}

cairn_status cairn_query_propagate_fixed(cairn_query *self, double *log_evidence) {
    const cairn_layout *layout = &self->tree->layout;
    cairn_fixed *weights = cairn_junction_quantise(self->tree);
    cairn_fixed *arena =
        calloc(CAIRN_FIXED_ARENA(layout->state_count, layout->workspace), sizeof *arena);
    const bool whole = weights && arena;
    if (whole)
        *log_evidence = propagate(self, &(cairn_fixed_network){*layout, weights}, arena);
    free(weights);
    free(arena);
    return whole ? CAIRN_OK : CAIRN_NO_MEMORY;
}
