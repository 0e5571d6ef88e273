/* A Bayesian network in any of its formats, and then perhaps a question to ask of it. */
#include <math.h>

#include "server/base/json.h"
#include "server/formats/network_file.h"
#include "server/mission/networks/inquiry.h"
#include "tests/fuzz/fuzz.h"

enum { SMALL = 2000, FORMAT_COUNT = 4 };

static bool nodes_agree(const cairn_node *a, const cairn_node *b) {
    bool same = strcmp(a->name, b->name) == 0 && a->kind == b->kind &&
                a->state_count == b->state_count && a->parent_count == b->parent_count;
    for (size_t i = 0; same && i < a->state_count; i++)
        same = strcmp(a->states[i], b->states[i]) == 0;
    for (size_t i = 0; same && i < a->parent_count; i++)
        same = a->parents[i] == b->parents[i];
    for (size_t i = 0; same && i < a->row_count * a->state_count; i++)
        same = fabs(a->table[i] - b->table[i]) < 1e-12;
    return same;
}

static void check_written(const cairn_network *network, const network_format *format) {
    buffer file = {0};
    problem error = {0};
    format->write(&file, network);
    cairn_network *again = network_read_bytes(buffer_span(&file), NULL, &error);
    buffer_print(&file, error.detail);
    REQUIRE(again && again->node_count == network->node_count, buffer_text(&file));
    for (size_t i = 0; i < network->node_count; i++)
        REQUIRE(nodes_agree(&network->nodes[i], &again->nodes[i]), buffer_text(&file));
    cairn_network_destroy(again);
    buffer_release(&file);
}

static void ask(const cairn_network *network, span text) {
    cairn_junction *tree = NULL;
    if (cairn_junction_compile_within(network, SMALL, &tree) != CAIRN_OK)
        return;
    problem error = {0};
    json_t *question = json_read_object(text, &error);
    json_t *answer = question ? inquiry_answer(network, tree, question, &error) : NULL;
    if (fuzz_outcome(answer, &error))
        fuzz_check_reply(answer);
    json_decref(question);
    cairn_junction_destroy(tree);
}

void fuzz_network(span given) {
    problem error = {0};
    const span file = fuzz_take_part(&given);
    cairn_network *network = network_read_bytes(file, NULL, &error);
    if (fuzz_outcome(network, &error) && network->table_entries <= SMALL) {
        check_written(network, &network_formats[file.length % FORMAT_COUNT]);
        ask(network, given);
    }
    cairn_network_destroy(network);
}
