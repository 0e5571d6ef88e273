/* What the engine allocates. The linker's --wrap sends this program's allocations through here. */
#include <stdlib.h>

#include "tests/core/bayes/sample.h"
#include "tests/unit/unit.h"

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *old, size_t size) __asm__("__real_realloc");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *old, size_t size) __asm__("__wrap_realloc");

/* Allocations count from 1, so none fails until a test says which. */
static size_t allocations, failing, largest;

static bool grant(size_t size) {
    largest = size > largest ? size : largest;
    return ++allocations != failing;
}

void *counted_malloc(size_t size) {
    return grant(size) ? real_malloc(size) : NULL;
}

void *counted_calloc(size_t count, size_t size) {
    return grant(count * size) ? real_calloc(count, size) : NULL;
}

void *counted_realloc(void *old, size_t size) {
    return grant(size) ? real_realloc(old, size) : NULL;
}

TEST(a_query_allocates_nothing) {
    for (int i = 0; i < 30; i++) {
        const size_t at_first = allocations;
        sample it = sample_random(i);
        const size_t when_ready = allocations;
        size_t states[SAMPLE_NODES];
        cairn_network_refresh(it.network);
        cairn_junction_reload(it.tree);
        cairn_query_propagate(it.query);
        cairn_query_clear(it.query);
        cairn_query_observe(it.query, 0, 0);
        cairn_query_weigh(it.query, 0, (double[SAMPLE_STATES]){1e-320, 1, 1, 1});
        cairn_query_propagate(it.query);
        cairn_query_mpe(it.query, states);
        ASSERT(when_ready > at_first && allocations == when_ready);
        sample_release(&it);
    }
}

/* Every two causes share an effect, so one clique holds them all. With 30 it is too large; with 25
 * it fits, but would be gone over too often. */
TEST_EACH(a_refusal_comes_before_any_large_table, 2) {
    const size_t causes = turn ? 25 : 30;
    cairn_network *network = cairn_network_create("pairs");
    for (size_t i = 0; i < causes; i++)
        set_family(network, add_node(network, 2), NULL, 0, NULL);
    for (size_t i = 0; i < causes; i++)
        for (size_t j = 0; j < i; j++)
            set_family(network, add_node(network, 2), (size_t[]){i, j}, 2, NULL);
    cairn_junction *tree;
    largest = 0;
    ASSERT(cairn_junction_compile(network, &tree) == CAIRN_OVER_LIMIT);
    ASSERT(largest < (turn ? sizeof(double) << (causes - 2) : 100000));
    cairn_network_destroy(network);
}

static cairn_status ask(const sample *it, int question) {
    const size_t first = 0;
    size_t state;
    double answers[SAMPLE_STATES];
    if (question == 0)
        return cairn_query_map(it->query, &first, 1, &state, answers);
    if (question == 1)
        return cairn_query_joint(it->query, &first, 1, answers);
    if (question == 2)
        return cairn_query_propagate_fixed(it->query, answers);
    cairn_junction *tree;
    const cairn_status status = cairn_junction_compile(it->network, &tree);
    cairn_junction_destroy(tree);
    return status;
}

TEST_EACH(running_out_of_memory_anywhere_is_reported, 4) {
    for (int i = 0; i < 5; i++) {
        sample it = sample_random(i);
        allocations = 0;
        ASSERT(ask(&it, turn) == CAIRN_OK);
        for (failing = allocations; failing > 0; failing--) {
            allocations = 0;
            ASSERT(ask(&it, turn) == CAIRN_NO_MEMORY);
        }
        sample_release(&it);
    }
}
