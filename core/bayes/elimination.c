#include "core/bayes/elimination.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/random.h"
#include "core/bayes/graph.h"

/* No greedy rule wins on every network. After one try of each, they are repeated with noise for as
 * long as the tree is large enough, beside the cost of a try, to be worth it. */
typedef enum { WEIGHTED_FILL, FILL, CLIQUE_SIZE, RULE_COUNT } rule;
enum { TRY_LIMIT = 24, FAILED_TRY_LIMIT = 6, STEP_BUDGET = 20000 };

/* Eliminating a node takes about as long as a query spends on this many entries. */
enum { ENTRIES_PER_STEP = 1000 };

typedef struct {
    cairn_fate fate; /* CAIRN_BARREN once it is out of the graph. */
    double cost, size, noise;
    bool stale;
} candidate;

typedef struct {
    const cairn_network *network;
    const cairn_role *roles;
    size_t queries;
    rule rule;
    cairn_graph graph;
    candidate *candidates;
    /* A tournament: node n is at count + n, and place p holds the better of 2p and 2p + 1. */
    uint32_t *winners;
    uint32_t *stale;
    size_t stale_count;
} search;

static double states_of(const search *self, uint32_t node) {
    return (double)self->network->nodes[node].state_count;
}

static double fill_cost(const search *self, const cairn_vertex *vertex) {
    double cost = 0;
    for (size_t i = 0; i < vertex->degree; i++)
        for (size_t j = 0; j < i; j++) {
            const uint32_t a = vertex->neighbours[i], b = vertex->neighbours[j];
            if (!cairn_graph_joins(&self->graph, a, b))
                cost += self->rule == FILL ? 1 : states_of(self, a) * states_of(self, b);
        }
    return cost;
}

/* Giving up at the limit bounds the work on a node with thousands of neighbours. */
static void appraise(search *self, uint32_t node) {
    const cairn_vertex *vertex = &self->graph.vertices[node];
    candidate *it = &self->candidates[node];
    it->size = states_of(self, node);
    for (size_t i = 0; i < vertex->degree && it->size <= CAIRN_TABLE_LIMIT; i++)
        it->size *= states_of(self, vertex->neighbours[i]);
    if (it->fate == CAIRN_JOINED)
        it->cost = self->roles[node].place;
    else if (it->size > CAIRN_TABLE_LIMIT)
        it->cost = INFINITY;
    else
        it->cost = it->noise * (self->rule == CLIQUE_SIZE ? it->size : fill_cost(self, vertex));
}

static bool goes_before(const candidate *a, const candidate *b) {
    if (a->fate != b->fate)
        return a->fate < b->fate;
    return a->cost != b->cost ? a->cost < b->cost : a->size * a->noise <= b->size * b->noise;
}

static void mark_stale(search *self, uint32_t node) {
    if (!self->candidates[node].stale)
        self->stale[self->stale_count++] = node;
    self->candidates[node].stale = true;
}

static void play(search *self, size_t place) {
    const uint32_t a = self->winners[2 * place], b = self->winners[2 * place + 1];
    self->winners[place] = goes_before(&self->candidates[a], &self->candidates[b]) ? a : b;
}

static void reappraise(search *self) {
    while (self->stale_count > 0) {
        const uint32_t node = self->stale[--self->stale_count];
        self->candidates[node].stale = false;
        appraise(self, node);
        for (size_t place = (self->graph.count + node) / 2; place > 0; place /= 2)
            play(self, place);
    }
}

/* A new edge is one less for their common neighbours to fill in. */
static void mark_common(search *self, uint32_t a, uint32_t b) {
    const bool swap = self->graph.vertices[a].degree > self->graph.vertices[b].degree;
    const cairn_vertex *fewer = &self->graph.vertices[swap ? b : a];
    for (size_t i = 0; i < fewer->degree; i++)
        if (cairn_graph_joins(&self->graph, fewer->neighbours[i], swap ? a : b))
            mark_stale(self, fewer->neighbours[i]);
}

static void eliminate(search *self, uint32_t node) {
    const cairn_vertex *vertex = &self->graph.vertices[node];
    self->candidates[node].fate = CAIRN_BARREN;
    mark_stale(self, node);
    cairn_graph_detach(&self->graph, node);
    for (size_t i = 0; i < vertex->degree; i++) {
        mark_stale(self, vertex->neighbours[i]);
        for (size_t j = 0; j < i; j++)
            if (cairn_graph_join(&self->graph, vertex->neighbours[i], vertex->neighbours[j]))
                mark_common(self, vertex->neighbours[i], vertex->neighbours[j]);
    }
    reappraise(self);
}

static void join_all(cairn_graph *graph, const cairn_scope *scope) {
    for (size_t i = 0; i < scope->count; i++)
        for (size_t j = 0; j < i; j++)
            cairn_graph_join(graph, scope->members[i], scope->members[j]);
}

static cairn_status moralise(search *self) {
    cairn_scope joined = {0};
    self->graph = cairn_graph_create(self->network->node_count);
    for (uint32_t node = 0; node < self->graph.count; node++) {
        const cairn_scope family = cairn_family_scope(self->network, self->roles, NULL, node);
        join_all(&self->graph, &family);
        if (self->roles[node].fate != CAIRN_JOINED)
            continue;
        if (joined.count == CAIRN_SCOPE_LIMIT)
            return CAIRN_OVER_LIMIT;
        cairn_scope_add(&joined, node);
    }
    join_all(&self->graph, &joined);
    return self->graph.failed ? CAIRN_NO_MEMORY : CAIRN_OK;
}

static void enter_candidates(search *self, size_t attempt) {
    cairn_random dice = cairn_random_seeded(attempt);
    const size_t count = self->graph.count;
    self->rule = (rule)(attempt % RULE_COUNT);
    for (uint32_t node = 0; node < count; node++) {
        const double noise = attempt < RULE_COUNT ? 1 : cairn_random_uniform(&dice, 1, 1.5);
        self->candidates[node] = (candidate){.fate = self->roles[node].fate, .noise = noise};
        self->winners[count + node] = node;
        appraise(self, node);
    }
    for (size_t place = count; place-- > 1;)
        play(self, place);
}

static void record_cliques(const search *self, cairn_elimination *out) {
    out->entries = 0;
    for (uint32_t rank = 0; rank < out->step_count; rank++) {
        cairn_step *step = &out->steps[rank];
        const cairn_vertex *vertex = &self->graph.vertices[step->node];
        cairn_scope_add(&step->clique, rank);
        for (size_t i = 0; i < vertex->degree; i++)
            cairn_scope_add(&step->clique, out->ranks[vertex->neighbours[i]]);
        out->entries += step->cover == CAIRN_NO_INDEX ? step->size : 0;
        if (vertex->degree == 0)
            continue;
        cairn_step *parent = &out->steps[step->clique.members[1]];
        if (self->graph.vertices[parent->node].degree + 1 == vertex->degree &&
            self->roles[parent->node].fate == self->roles[step->node].fate)
            parent->cover = rank;
    }
}

/* CAIRN_OVER_LIMIT if the order has more than `bound` entries. */
static cairn_status eliminate_all(search *self, size_t bound, cairn_elimination *out) {
    double entries = 0;
    out->step_count = 0;
    for (size_t node = 0; node < self->graph.count; node++)
        out->ranks[node] = CAIRN_NO_INDEX;
    while (self->graph.count > 0 && self->candidates[self->winners[1]].fate < CAIRN_PINNED) {
        const uint32_t node = self->winners[1];
        const double size = self->candidates[node].size;
        entries += size;
        /* A clique is at most half the one that covers it, so covered ones are at most half. */
        if (size > (double)bound || entries > 2 * (double)bound)
            return CAIRN_OVER_LIMIT;
        out->ranks[node] = (uint32_t)out->step_count;
        out->steps[out->step_count++] =
            (cairn_step){.node = node, .size = (uint32_t)size, .cover = CAIRN_NO_INDEX};
        eliminate(self, node);
        if (self->graph.failed)
            return CAIRN_NO_MEMORY;
    }
    record_cliques(self, out);
    return out->entries > bound ? CAIRN_OVER_LIMIT : CAIRN_OK;
}

static cairn_status try_order(search *self, size_t attempt, size_t bound, cairn_elimination *out) {
    cairn_status status = moralise(self);
    if (status == CAIRN_OK) {
        enter_candidates(self, attempt);
        status = eliminate_all(self, bound, out);
    }
    cairn_graph_release(&self->graph);
    return status;
}

static bool worth_trying(const search *self, size_t attempt, bool found,
                         const cairn_elimination *best) {
    if (!found)
        return attempt < FAILED_TRY_LIMIT;
    const uint64_t steps = (uint64_t)attempt * best->step_count;
    return attempt < RULE_COUNT ||
           (attempt < TRY_LIMIT && steps < STEP_BUDGET &&
            (uint64_t)best->entries * self->queries > steps * ENTRIES_PER_STEP);
}

static cairn_status keep_best(search *self, size_t limit, cairn_elimination *best,
                              cairn_elimination *trial) {
    bool found = false;
    for (size_t attempt = 0; worth_trying(self, attempt, found, best); attempt++) {
        const cairn_status status = try_order(self, attempt, found ? best->entries : limit, trial);
        if (status == CAIRN_NO_MEMORY)
            return status;
        if (status == CAIRN_OK && (!found || trial->entries < best->entries)) {
            const cairn_elimination beaten = *best;
            *best = *trial;
            *trial = beaten;
            found = true;
        }
    }
    return found ? CAIRN_OK : CAIRN_OVER_LIMIT;
}

static bool allocate(cairn_elimination *self, size_t count) {
    *self = (cairn_elimination){.steps = calloc(count, sizeof *self->steps),
                                .ranks = calloc(count, sizeof *self->ranks)};
    return self->steps && self->ranks;
}

cairn_status cairn_elimination_find(const cairn_network *network, const cairn_role *roles,
                                    size_t queries, size_t limit, cairn_elimination *best) {
    const size_t count = network->node_count + 1;
    search self = {.network = network,
                   .roles = roles,
                   .queries = queries,
                   .candidates = calloc(count, sizeof *self.candidates),
                   .winners = calloc(2 * count, sizeof *self.winners),
                   .stale = calloc(count, sizeof *self.stale)};
    cairn_elimination trial = {0};
    const bool whole = allocate(best, count) && allocate(&trial, count) && self.candidates &&
                       self.winners && self.stale;
    const cairn_status status = whole ? keep_best(&self, limit, best, &trial) : CAIRN_NO_MEMORY;
    cairn_elimination_release(&trial);
    free(self.candidates);
    free(self.winners);
    free(self.stale);
    return status;
}

void cairn_elimination_release(cairn_elimination *self) {
    free(self->steps);
    free(self->ranks);
    *self = (cairn_elimination){0};
}
