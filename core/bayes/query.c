#include "core/bayes/query.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/bayes/doubles.h"
#include "core/bayes/plans.h"

cairn_query *cairn_query_create(const cairn_junction *tree) {
    const cairn_layout *layout = &tree->layout;
    cairn_query *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->tree = tree;
    self->has_evidence = calloc(layout->node_count + 1, sizeof *self->has_evidence);
    self->likelihoods = calloc(layout->state_count + 1, sizeof *self->likelihoods);
    self->marginals = calloc(layout->state_count + 1, sizeof *self->marginals);
    self->choices = calloc(layout->clique_count, sizeof *self->choices);
    self->workspace = calloc(layout->workspace, sizeof(cairn_wide));
    if (self->has_evidence && self->likelihoods && self->marginals && self->choices &&
        self->workspace)
        return self;
    cairn_query_destroy(self);
    return NULL;
}

void cairn_query_destroy(cairn_query *self) {
    if (!self)
        return;
    free(self->has_evidence);
    free(self->likelihoods);
    free(self->marginals);
    free(self->choices);
    free(self->workspace);
    free(self);
}

void cairn_query_clear(cairn_query *self) {
    memset(self->has_evidence, 0, self->tree->layout.node_count * sizeof *self->has_evidence);
}

static cairn_wide *open_likelihood(cairn_query *self, size_t node) {
    const cairn_placement *place = &self->tree->nodes[node];
    cairn_wide *likelihood = self->likelihoods + place->first_state;
    if (!self->has_evidence[node])
        cairn_wide_arithmetic()->fill(likelihood, place->state_count, true);
    self->has_evidence[node] = true;
    return likelihood;
}

void cairn_query_observe(cairn_query *self, size_t node, size_t state) {
    cairn_wide *own = open_likelihood(self, node);
    for (size_t i = 0; i < self->tree->nodes[node].state_count; i++)
        if (i != state)
            own[i] = (cairn_wide){0, 0};
}

void cairn_query_weigh(cairn_query *self, size_t node, const double *likelihood) {
    cairn_wide *own = open_likelihood(self, node);
    for (size_t i = 0; i < self->tree->nodes[node].state_count; i++)
        own[i] = cairn_wide_times(own[i], cairn_wide_from(likelihood[i]));
}

static cairn_traversal traversal_of(const cairn_query *self) {
    return (cairn_traversal){&self->tree->layout,
                             self->wide ? cairn_wide_arithmetic() : cairn_doubles_arithmetic(),
                             self->workspace};
}

static cairn_wide number_at(const cairn_query *self, size_t place) {
    return self->wide ? ((const cairn_wide *)self->workspace)[place]
                      : cairn_wide_from(((const double *)self->workspace)[place]);
}

static void load_doubles(const cairn_query *self, const cairn_traversal *traversal) {
    const cairn_layout *layout = traversal->layout;
    double *scratch = cairn_traversal_at(traversal, layout->scratch);
    memcpy(self->workspace, self->tree->products, layout->messages * sizeof(double));
    for (size_t node = 0; node < layout->node_count; node++) {
        if (!self->has_evidence[node])
            continue;
        const cairn_placement *place = &layout->nodes[node];
        for (size_t i = 0; i < place->state_count; i++)
            scratch[i] = cairn_wide_to_double(self->likelihoods[place->first_state + i]);
        cairn_traversal_weigh(traversal, node, scratch);
    }
}

static void load_wide(const cairn_query *self, const cairn_traversal *traversal) {
    const cairn_layout *layout = traversal->layout;
    cairn_wide *scratch = cairn_traversal_at(traversal, layout->scratch);
    cairn_traversal_reset(traversal);
    for (size_t node = 0; node < layout->node_count; node++) {
        const cairn_placement *place = &layout->nodes[node];
        for (size_t i = 0; i < place->weight_count; i++)
            scratch[i] = cairn_wide_from(self->tree->weights[place->first_weight + i]);
        cairn_traversal_absorb(traversal, node, scratch);
        if (self->has_evidence[node])
            cairn_traversal_weigh(traversal, node, self->likelihoods + place->first_state);
    }
}

static double collect_in(cairn_query *self, bool wide, size_t summed) {
    self->wide = wide;
    const cairn_traversal traversal = traversal_of(self);
    (wide ? load_wide : load_doubles)(self, &traversal);
    const int64_t power = cairn_traversal_collect(&traversal, summed);
    const cairn_wide root = number_at(self, self->tree->layout.messages - 1);
    return cairn_wide_log(root) + (double)power * log(2);
}

/* Scaling messages is not always enough. One state can fall 1e-400 behind another and then be
 * favoured as strongly, so after any underflow the work is done again in wide numbers. */
double cairn_query_collect(cairn_query *self, size_t summed) {
    cairn_doubles_watch();
    const double answer = collect_in(self, self->tree->underflowed, summed);
    return self->wide || !cairn_doubles_left_range() ? answer : collect_in(self, true, summed);
}

void cairn_query_shares(const cairn_query *self, size_t place, size_t count, double *shares) {
    if (self->wide)
        cairn_wide_shares((const cairn_wide *)self->workspace + place, count, shares);
    else
        cairn_doubles_shares((const double *)self->workspace + place, count, shares);
}

static void find_marginals(cairn_query *self) {
    const cairn_traversal traversal = traversal_of(self);
    const cairn_layout *layout = traversal.layout;
    cairn_traversal_distribute(&traversal);
    for (size_t node = 0; node < layout->node_count; node++) {
        const cairn_placement *place = &layout->nodes[node];
        cairn_traversal_marginal(&traversal, node, cairn_traversal_at(&traversal, layout->scratch));
        cairn_query_shares(self, layout->scratch, place->state_count,
                           self->marginals + place->first_state);
    }
}

double cairn_query_propagate(cairn_query *self) {
    const size_t all = self->tree->layout.clique_count;
    const double log_evidence = cairn_query_collect(self, all);
    if (isinf(log_evidence))
        return log_evidence;
    find_marginals(self);
    if (!self->wide && cairn_doubles_left_range()) {
        collect_in(self, true, all);
        find_marginals(self);
    }
    return log_evidence;
}

const double *cairn_query_marginal(const cairn_query *self, size_t node) {
    return self->marginals + self->tree->nodes[node].first_state;
}

void cairn_query_choose(cairn_query *self, size_t summed) {
    const cairn_layout *layout = &self->tree->layout;
    for (size_t i = layout->clique_count - 1; i-- > summed;) {
        const cairn_clique *clique = &layout->cliques[i];
        size_t best =
            cairn_plan_target(layout->plans + clique->parent_plan, self->choices[clique->parent]);
        for (size_t at = best; at < clique->size; at += clique->message_size)
            if (cairn_wide_below(number_at(self, clique->table + best),
                                 number_at(self, clique->table + at)))
                best = at;
        self->choices[i] = (uint32_t)best;
    }
}

size_t cairn_query_chosen_state(const cairn_query *self, size_t node) {
    const cairn_placement *place = &self->tree->nodes[node];
    if (self->tree->roles[node].fate == CAIRN_PINNED)
        return self->tree->roles[node].place;
    return cairn_plan_target(self->tree->plans + place->home_plan, self->choices[place->home]);
}

double cairn_query_mpe(cairn_query *self, size_t *states) {
    const double log_probability = cairn_query_collect(self, 0);
    cairn_query_choose(self, 0);
    for (size_t node = 0; node < self->tree->layout.node_count; node++)
        states[node] = cairn_query_chosen_state(self, node);
    return log_probability;
}
