#include "tests/core/bayes/sample.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/unit/unit.h"

size_t add_node(cairn_network *network, size_t state_count) {
    char name[32], (*labels)[32] = calloc(state_count, sizeof *labels);
    const char **states = calloc(state_count, sizeof *states);
    ASSERT(labels && states);
    for (size_t i = 0; i < state_count; i++) {
        snprintf(labels[i], sizeof labels[i], "s%zu", i);
        states[i] = labels[i];
    }
    snprintf(name, sizeof name, "n%zu", network->node_count);
    ASSERT(cairn_network_add_node(network, name, CAIRN_NODE_BUS, states, state_count) == CAIRN_OK);
    free(labels);
    free(states);
    return network->node_count - 1;
}

void set_family(cairn_network *network, size_t node, const size_t *parents, size_t count,
                const double *table) {
    ASSERT(cairn_network_set_parents(network, node, parents, count) == CAIRN_OK);
    cairn_node *child = &network->nodes[node];
    for (size_t i = 0; i < child->row_count * child->state_count; i++)
        child->table[i] = table ? table[i] : uniform(0.01, 1);
    ASSERT(cairn_node_normalise(child) == CAIRN_NOT_FOUND);
}

sample sample_of(cairn_network *network) {
    sample self = {.network = network};
    ASSERT(cairn_junction_compile(network, &self.tree) == CAIRN_OK);
    self.query = cairn_query_create(self.tree);
    ASSERT(self.query);
    for (size_t node = 0; node < SAMPLE_NODES; node++)
        for (size_t i = 0; i < SAMPLE_STATES; i++)
            self.likelihoods[node][i] = 1;
    return self;
}

void sample_release(sample *self) {
    cairn_query_destroy(self->query);
    cairn_junction_destroy(self->tree);
    cairn_network_destroy(self->network);
}

void shuffle(size_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const size_t other = pick(i + 1);
        numbers[i] = other < i ? numbers[other] : i;
        numbers[other] = i;
    }
}

static void roughen(cairn_node *node, bool zeros) {
    for (size_t row = 0; row < node->row_count; row++) {
        const size_t spared = pick(node->state_count);
        for (size_t i = 0; i < node->state_count; i++)
            if (i != spared && pick(2))
                node->table[row * node->state_count + i] *= zeros ? 0 : pow(10, -uniform(0, 250));
    }
    ASSERT(cairn_node_normalise(node) == CAIRN_NOT_FOUND);
}

static cairn_network *random_network(int turn) {
    cairn_network *network = cairn_network_create("sample");
    const size_t count = 1 + pick(SAMPLE_NODES);
    const double density = uniform(0, 1);
    size_t order[SAMPLE_NODES];
    shuffle(order, count);
    for (size_t i = 0; i < count; i++)
        add_node(network, 1 + pick(SAMPLE_STATES));
    for (size_t i = 0; i < count; i++) {
        size_t parents[SAMPLE_NODES], parent_count = 0;
        for (size_t j = 0; j < i; j++)
            if (uniform(0, 1) < density)
                parents[parent_count++] = order[j];
        set_family(network, order[i], parents, parent_count, NULL);
        if (turn % 3 > 0)
            roughen(&network->nodes[order[i]], turn % 3 == 1);
    }
    return network;
}

static void add_evidence(sample *self, size_t node, bool hard) {
    const size_t count = self->network->nodes[node].state_count, state = pick(count);
    double likelihood[SAMPLE_STATES];
    for (size_t i = 0; i < count; i++) {
        likelihood[i] = hard ? (double)(i == state) : fmax(0, uniform(-0.5, 3));
        self->likelihoods[node][i] *= likelihood[i];
    }
    if (hard)
        cairn_query_observe(self->query, node, state);
    else
        cairn_query_weigh(self->query, node, likelihood);
}

sample sample_random(int turn) {
    sample self = sample_of(random_network(turn));
    for (size_t pieces = pick(self.network->node_count + 1); pieces > 0; pieces--)
        add_evidence(&self, pick(self.network->node_count), pick(2));
    return self;
}

static size_t index_of(const sample *self, const size_t *nodes, size_t count,
                       const size_t *states) {
    size_t index = 0;
    for (size_t i = 0; i < count; i++)
        index = index * self->network->nodes[nodes[i]].state_count + states[nodes[i]];
    return index;
}

double enumerated_log_probability(const sample *self, const size_t *states) {
    double sum = 0;
    for (size_t i = 0; i < self->network->node_count; i++) {
        const cairn_node *node = &self->network->nodes[i];
        const size_t row = index_of(self, node->parents, node->parent_count, states);
        sum +=
            log(node->table[row * node->state_count + states[i]] * self->likelihoods[i][states[i]]);
    }
    return sum;
}

static bool next_states(const cairn_network *network, size_t *states) {
    for (size_t i = 0; i < network->node_count; i++) {
        if (++states[i] < network->nodes[i].state_count)
            return true;
        states[i] = 0;
    }
    return false;
}

static double log_of_sum(double a, double b) {
    return isinf(fmin(a, b)) ? fmax(a, b) : fmax(a, b) + log1p(exp(-fabs(a - b)));
}

double *enumerated_logs(const sample *self, const size_t *nodes, size_t count, size_t *entries) {
    size_t states[SAMPLE_NODES] = {0};
    *entries = 1;
    for (size_t i = 0; i < count; i++)
        *entries *= self->network->nodes[nodes[i]].state_count;
    double *logs = calloc(*entries, sizeof *logs);
    ASSERT(logs);
    for (size_t i = 0; i < *entries; i++)
        logs[i] = -INFINITY;
    do {
        double *entry = &logs[index_of(self, nodes, count, states)];
        *entry = log_of_sum(*entry, enumerated_log_probability(self, states));
    } while (next_states(self->network, states));
    return logs;
}

double enumerated_log_evidence(const sample *self) {
    size_t entries;
    double *logs = enumerated_logs(self, NULL, 0, &entries);
    const double answer = logs[0];
    free(logs);
    return answer;
}
