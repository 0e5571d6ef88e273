#include "core/bayes/traversal.h"

static void *cairn_table_of(const cairn_traversal *self, size_t clique) {
    return cairn_traversal_at(self, self->layout->cliques[clique].table);
}

static void cairn_project(const cairn_traversal *self, size_t clique, size_t plan, void *sums,
                          size_t count) {
    self->arithmetic->fill(sums, count, false);
    self->arithmetic->add_onto(cairn_table_of(self, clique), sums, self->layout->plans + plan);
}

static void cairn_multiply_in(const cairn_traversal *self, size_t clique, size_t plan,
                              const void *factor) {
    self->arithmetic->multiply(cairn_table_of(self, clique), factor, self->layout->plans + plan);
}

static int cairn_rescale(const cairn_traversal *self, void *table, size_t count) {
    return self->arithmetic->rescale ? self->arithmetic->rescale(table, count) : 0;
}

void cairn_traversal_reset(const cairn_traversal *self) {
    self->arithmetic->fill(self->workspace, self->layout->messages, true);
}

void cairn_traversal_absorb(const cairn_traversal *self, size_t node, const void *weights) {
    const cairn_placement *place = &self->layout->nodes[node];
    cairn_multiply_in(self, place->family, place->family_plan, weights);
}

void cairn_traversal_weigh(const cairn_traversal *self, size_t node, const void *likelihood) {
    const cairn_placement *place = &self->layout->nodes[node];
    cairn_multiply_in(self, place->home, place->home_plan, likelihood);
}

int64_t cairn_traversal_collect(const cairn_traversal *self, size_t summed) {
    int64_t power = 0;
    for (size_t i = 0; i + 1 < self->layout->clique_count; i++) {
        const cairn_clique *clique = &self->layout->cliques[i];
        void *message = cairn_traversal_at(self, clique->message);
        self->arithmetic->fold_rows(cairn_table_of(self, i), clique->size, message,
                                    clique->message_size, i >= summed);
        power += cairn_rescale(self, message, clique->message_size);
        cairn_multiply_in(self, clique->parent, clique->parent_plan, message);
    }
    return power;
}

void cairn_traversal_distribute(const cairn_traversal *self) {
    void *news = cairn_traversal_at(self, self->layout->scratch);
    for (size_t i = self->layout->clique_count - 1; i-- > 0;) {
        const cairn_clique *clique = &self->layout->cliques[i];
        const size_t count = clique->message_size;
        if (count == 1) /* It shares no node with its parent, and has nothing to learn. */
            continue;
        cairn_project(self, clique->parent, clique->parent_plan, news, count);
        cairn_rescale(self, news, count);
        self->arithmetic->divide(news, cairn_traversal_at(self, clique->message), count);
        self->arithmetic->multiply_rows(cairn_table_of(self, i), clique->size, news, count);
    }
}

void cairn_traversal_marginal(const cairn_traversal *self, size_t node, void *sums) {
    const cairn_placement *place = &self->layout->nodes[node];
    cairn_project(self, place->home, place->home_plan, sums, place->state_count);
}
