#include "core/sonar/exact.h"

#include <math.h>
#include <stdlib.h>

#include "core/bayes/junction.h"

enum { NO, YES };
#define NONE UINT32_MAX

/* The network's readings, grouped by the regions that they share. */
typedef struct {
    cairn_sonar_network *network;
    uint32_t *leader; /* By reading: a disjoint-set forest. */
    uint32_t *next;   /* By reading: the following one of its part. A leader is the first. */
    size_t *edges;    /* By leader. */
    uint32_t *seen;   /* By region: a reading that has it, and later its node. */
} partition;

/* One part, as a network for core/bayes. */
typedef struct {
    partition *whole;
    cairn_network *nodes;
    cairn_status status;
    size_t region_count, reading_count;
    uint32_t regions[CAIRN_EXACT_EDGES];
    struct {
        cairn_sonar_factor *factor;
        size_t con, observed;
    } readings[CAIRN_EXACT_EDGES];
} part;

static uint32_t find_leader(uint32_t *leader, uint32_t reading) {
    while (leader[reading] != reading)
        reading = leader[reading] = leader[leader[reading]];
    return reading;
}

static void join(partition *self, uint32_t a, uint32_t b) {
    a = find_leader(self->leader, a);
    b = find_leader(self->leader, b);
    if (a == b)
        return;
    const uint32_t first = a < b ? a : b, other = a < b ? b : a;
    self->leader[other] = first;
    self->edges[first] += self->edges[other];
}

static void join_neighbours(partition *self, uint32_t reading) {
    const cairn_sonar_factor *factor = &self->network->readings[reading];
    uint32_t joined = reading;
    size_t edges = 0;
    for (uint32_t i = factor->sector; i < factor->end; i++) {
        const cairn_run run = self->network->runs[i];
        edges += run.end - run.first;
        for (uint32_t region = run.first; region < run.end; region++) {
            uint32_t *seen = &self->seen[region];
            if (*seen == NONE)
                *seen = reading;
            else if (*seen != joined)
                join(self, reading, joined = *seen);
        }
    }
    self->edges[find_leader(self->leader, reading)] += edges;
}

static void forget_regions(partition *self) {
    for (size_t i = 0; i < self->network->region_count; i++)
        self->seen[i] = NONE;
}

static void find_parts(partition *self) {
    const uint32_t count = (uint32_t)self->network->reading_count;
    forget_regions(self);
    for (uint32_t i = 0; i < count; i++) {
        self->leader[i] = i;
        self->next[i] = NONE;
        join_neighbours(self, i);
    }
    for (uint32_t i = count; i-- > 0;) {
        const uint32_t first = find_leader(self->leader, i);
        if (first != i) {
            self->next[i] = self->next[first];
            self->next[first] = i;
        }
    }
    forget_regions(self);
}

/* `yes` has its probability for each row. After a failure it adds nothing. */
static size_t add_node(part *self, const size_t *parents, size_t parent_count, const double *yes) {
    static const char *const states[] = {"no", "yes"};
    const size_t node = self->nodes->node_count;
    if (self->status == CAIRN_OK)
        self->status =
            cairn_network_add_node(self->nodes, "", CAIRN_NODE_CLASSIFICATION, states, 2);
    if (self->status == CAIRN_OK)
        self->status = cairn_network_set_parents(self->nodes, node, parents, parent_count);
    for (size_t row = 0; self->status == CAIRN_OK && row < (size_t)1 << parent_count; row++) {
        self->nodes->nodes[node].table[2 * row + NO] = 1 - yes[row];
        self->nodes->nodes[node].table[2 * row + YES] = yes[row];
    }
    return node;
}

static size_t region_node(part *self, uint32_t region) {
    uint32_t *node = &self->whole->seen[region];
    if (*node == NONE) {
        const double odds = exp(cairn_clamp(self->whole->network->prior[region], -30, 30));
        *node = (uint32_t)add_node(self, NULL, 0, &(double){odds / (1 + odds)});
        self->regions[self->region_count++] = region;
    }
    return *node;
}

/* An or-node over the regions, as a chain of nodes with two parents each (section 3). */
static size_t add_any(part *self, const cairn_run *run, const cairn_run *end) {
    size_t any = CAIRN_NOT_FOUND;
    for (; run < end; run++)
        for (uint32_t region = run->first; region < run->end; region++) {
            const size_t parents[] = {any, region_node(self, region)};
            any = any == CAIRN_NOT_FOUND ? parents[1]
                                         : add_node(self, parents, 2, (double[]){0, 1, 1, 1});
        }
    return any == CAIRN_NOT_FOUND ? add_node(self, NULL, 0, &(double){0}) : any;
}

static void add_reading(part *self, cairn_sonar_factor *factor) {
    const cairn_run *runs = self->whole->network->runs;
    const size_t con = add_any(self, runs + factor->sector, runs + factor->arc);
    const size_t pro = add_any(self, runs + factor->arc, runs + factor->end);
    const cairn_sonar_likelihood p = factor->likelihood;
    const size_t index = self->reading_count++;
    self->readings[index].factor = factor;
    self->readings[index].con = con;
    self->readings[index].observed = add_node(self, (size_t[]){con, pro}, 2,
                                              (double[]){p.empty, p.echoed, p.blocked, p.blocked});
}

static void infer(const part *self, cairn_query *query) {
    for (size_t i = 0; i < self->reading_count; i++)
        cairn_query_observe(query, self->readings[i].observed, YES);
    cairn_query_propagate(query);
    for (size_t i = 0; i < self->reading_count; i++)
        self->readings[i].factor->dropout =
            (float)cairn_query_marginal(query, self->readings[i].con)[YES];
    for (size_t i = 0; i < self->region_count; i++) {
        const double *p = cairn_query_marginal(query, self->whole->seen[self->regions[i]]);
        self->whole->network->posterior[self->regions[i]] =
            (float)cairn_clamp(log(p[YES]) - log(p[NO]), -80, 80);
    }
}

/* CAIRN_OVER_LIMIT if its junction tree is too large. */
static cairn_status solve_part(partition *whole, uint32_t first, size_t *solved) {
    part self = {.whole = whole, .nodes = cairn_network_create("")};
    if (!self.nodes)
        return CAIRN_NO_MEMORY;
    for (uint32_t i = first; i != NONE; i = whole->next[i])
        add_reading(&self, &whole->network->readings[i]);
    cairn_junction *tree = NULL;
    if (self.status == CAIRN_OK)
        self.status = cairn_junction_compile_within(self.nodes, CAIRN_EXACT_ENTRIES, &tree);
    cairn_query *query = self.status == CAIRN_OK ? cairn_query_create(tree) : NULL;
    if (query) {
        infer(&self, query);
        *solved += self.reading_count;
    } else if (self.status == CAIRN_OK) {
        self.status = CAIRN_NO_MEMORY;
    }
    cairn_query_destroy(query);
    cairn_junction_destroy(tree);
    cairn_network_destroy(self.nodes);
    return self.status;
}

cairn_status cairn_sonar_solve_small_parts(cairn_sonar_network *network, size_t *solved) {
    const size_t count = network->reading_count;
    partition parts = {network, calloc(count + 1, sizeof(uint32_t)),
                       calloc(count + 1, sizeof(uint32_t)), calloc(count + 1, sizeof(size_t)),
                       calloc(network->region_count + 1, sizeof(uint32_t))};
    bool sound = parts.leader && parts.next && parts.edges && parts.seen;
    *solved = 0;
    if (sound)
        find_parts(&parts);
    for (uint32_t i = 0; sound && i < count; i++)
        if (parts.leader[i] == i && parts.edges[i] <= CAIRN_EXACT_EDGES)
            sound = solve_part(&parts, i, solved) != CAIRN_NO_MEMORY;
    free(parts.leader);
    free(parts.next);
    free(parts.edges);
    free(parts.seen);
    return sound ? CAIRN_OK : CAIRN_NO_MEMORY;
}
