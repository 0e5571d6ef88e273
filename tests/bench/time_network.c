/* Usage: time_network FILE XMLBIF
 *
 * Times all-marginals queries on the network in FILE, and prints the figures as JSON, with the
 * evidence and the answers. Writes the network to XMLBIF, for a peer to answer the same. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/random.h"
#include "core/bayes/junction.h"
#include "server/formats/network_file.h"
#include "tests/bench/timing.h"

enum { CASES = 8, ROUNDS = 5, NODES_PER_OBSERVATION = 10 };
static const double round_ms = 100;

typedef struct {
    const cairn_network *network;
    cairn_query *query;
    size_t *evidence; /* For each case, each node's state or CAIRN_NOT_FOUND. */
} trial;

static cairn_network *read_network(const char *path) {
    FILE *file = fopen(path, "rb");
    char *bytes = malloc(NETWORK_FILE_LIMIT + 1);
    require(file && bytes, "cannot read the file");
    const size_t size = fread(bytes, 1, NETWORK_FILE_LIMIT + 1, file);
    fclose(file);
    problem error = {0};
    cairn_network *network = network_read_bytes((span){bytes, size}, "bench", &error);
    free(bytes);
    require(network, error.detail);
    return network;
}

static void write_xmlbif(const cairn_network *network, const char *path) {
    buffer text = {0};
    network_write_xmlbif(&text, network);
    FILE *file = fopen(path, "wb");
    require(file && !text.failed && fwrite(text.data, 1, text.size, file) == text.size &&
                fclose(file) == 0,
            "cannot write the XMLBIF");
    buffer_release(&text);
}

static void ask(const trial *self, size_t index) {
    const size_t count = self->network->node_count, *states = self->evidence + index * count;
    cairn_query_clear(self->query);
    for (size_t node = 0; node < count; node++)
        if (states[node] != CAIRN_NOT_FOUND)
            cairn_query_observe(self->query, node, states[node]);
    cairn_query_propagate(self->query);
}

static size_t draw_state(const cairn_node *node, const double *shares, cairn_random *dice) {
    double left = cairn_random_uniform(dice, 0, 1);
    size_t state = 0;
    for (size_t i = 0; i < node->state_count && left >= 0; i++) {
        state = shares[i] > 0 ? i : state;
        left -= shares[i];
    }
    return state;
}

static size_t row_given(const cairn_network *network, const cairn_node *node,
                        const size_t *states) {
    size_t row = 0;
    for (size_t i = 0; i < node->parent_count; i++) {
        if (states[node->parents[i]] == CAIRN_NOT_FOUND)
            return CAIRN_NOT_FOUND;
        row = row * network->nodes[node->parents[i]].state_count + states[node->parents[i]];
    }
    return row;
}

/* Part of a sample from the network itself, so that the evidence is always possible. */
static void draw_evidence(const cairn_network *network, size_t *states, cairn_random *dice) {
    const size_t count = network->node_count;
    for (size_t i = 0; i < count; i++)
        states[i] = CAIRN_NOT_FOUND;
    for (size_t i = 0, drawn = 0; drawn < count; i = (i + 1) % count) {
        const cairn_node *node = &network->nodes[i];
        const size_t row = row_given(network, node, states);
        if (states[i] == CAIRN_NOT_FOUND && row != CAIRN_NOT_FOUND) {
            states[i] = draw_state(node, node->table + row * node->state_count, dice);
            drawn++;
        }
    }
    size_t wanted = (count + NODES_PER_OBSERVATION - 1) / NODES_PER_OBSERVATION;
    for (size_t i = 0; i < count; i++)
        if (cairn_random_bits(dice) % (count - i) < wanted)
            wanted--;
        else
            states[i] = CAIRN_NOT_FOUND;
}

static double ms_a_query(const trial *self) {
    const double began = cpu_ms();
    size_t asked = 0;
    /* Doubling keeps the clock's own cost out of the figure. */
    for (size_t batch = CASES; asked == 0 || cpu_ms() - began < round_ms; batch *= 2)
        for (size_t i = 0; i < batch; i++)
            ask(self, asked++ % CASES);
    return (cpu_ms() - began) / (double)asked;
}

static json_t *describe_case(const trial *self, size_t index) {
    json_t *evidence = json_array(), *marginals = json_array();
    ask(self, index);
    for (size_t node = 0; node < self->network->node_count; node++) {
        const size_t state = self->evidence[index * self->network->node_count + node];
        if (state != CAIRN_NOT_FOUND)
            json_array_append_new(evidence, json_pack("[ii]", (int)node, (int)state));
        for (size_t i = 0; i < self->network->nodes[node].state_count; i++)
            json_array_append_new(marginals, json_real(cairn_query_marginal(self->query, node)[i]));
    }
    return json_pack("{soso}", "evidence", evidence, "marginals", marginals);
}

int main(int argc, char **argv) {
    require(argc == 3, "usage: time_network FILE XMLBIF");
    cairn_network *network = read_network(argv[1]);
    write_xmlbif(network, argv[2]);
    cairn_junction *tree;
    const double began = cpu_ms();
    require(cairn_junction_compile(network, &tree) == CAIRN_OK, "too large to compile");
    const double compile_ms = cpu_ms() - began;
    const trial self = {network, cairn_query_create(tree),
                        calloc(CASES * network->node_count + 1, sizeof(size_t))};
    require(self.query && self.evidence, "out of memory");
    cairn_random dice = cairn_random_seeded(1);
    json_t *cases = json_array(), *rounds = json_array();
    for (size_t i = 0; i < CASES; i++) {
        draw_evidence(network, self.evidence + i * network->node_count, &dice);
        json_array_append_new(cases, describe_case(&self, i));
    }
    for (size_t i = 0; i < ROUNDS; i++)
        json_array_append_new(rounds, json_real(ms_a_query(&self)));
    json_t *report = json_pack("{sIsfsoso}", "entries", (json_int_t)cairn_junction_size(tree),
                               "compileMs", compile_ms, "rounds", rounds, "cases", cases);
    require(json_dumpf(report, stdout, JSON_COMPACT) == 0, "cannot print the figures");
    json_decref(report);
    free(self.evidence);
    cairn_query_destroy(self.query);
    cairn_junction_destroy(tree);
    cairn_network_destroy(network);
    return EXIT_SUCCESS;
}
