/* Networks for tests, and their answers by enumerating every state of every node. */
#ifndef TESTS_CORE_BAYES_SAMPLE_H
#define TESTS_CORE_BAYES_SAMPLE_H

#include "core/bayes/junction.h"

enum { SAMPLE_NODES = 10, SAMPLE_STATES = 4 };

/* Adds a node named n0, n1 and so on, with states s0, s1 and so on, and returns its number. */
size_t add_node(cairn_network *network, size_t state_count);

/* Copies `table`, or with NULL fills it at random. */
void set_family(cairn_network *network, size_t node, const size_t *parents, size_t count,
                const double *table);

typedef struct {
    cairn_network *network;
    cairn_junction *tree;
    cairn_query *query;
    double likelihoods[SAMPLE_NODES][SAMPLE_STATES];
} sample;

/* Compiles the network, and takes it over. */
sample sample_of(cairn_network *network);
void sample_release(sample *self);

/* Sparse or dense, in no topological order, with hard and soft evidence. By `turn`, its tables are
 * ordinary, or have zeros, or have entries whose products no double can hold. */
sample sample_random(int turn);

/* A permutation of 0 to count - 1. */
void shuffle(size_t *numbers, size_t count);

/* Of a state for every node, with the evidence. */
double enumerated_log_probability(const sample *self, const size_t *states);

/* The log probability of the evidence with each choice of states of `nodes`, the last changing
 * fastest, for the caller to free. */
double *enumerated_logs(const sample *self, const size_t *nodes, size_t count, size_t *entries);
double enumerated_log_evidence(const sample *self);

#endif
