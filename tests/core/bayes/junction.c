/* Networks too large to enumerate, against closed forms; and the limits. */
#include <stdlib.h>

#include "tests/core/bayes/sample.h"
#include "tests/unit/unit.h"

static const double faithful[] = {0.9, 0.1, 0.1, 0.9}, even[] = {0.5, 0.5};

static double propagate(cairn_query *query, bool fixed) {
    double log_evidence = NAN;
    if (!fixed)
        return cairn_query_propagate(query);
    ASSERT(cairn_query_propagate_fixed(query, &log_evidence) == CAIRN_OK);
    return log_evidence;
}

/* Each node copies the one before it, or else the first, nine times in ten. */
static sample copies(size_t count, bool chain) {
    cairn_network *network = cairn_network_create("copies");
    set_family(network, add_node(network, 2), NULL, 0, even);
    for (size_t i = 1; i < count; i++)
        set_family(network, add_node(network, 2), &(size_t){chain ? i - 1 : 0}, 1, faithful);
    return sample_of(network);
}

/* Each node's parents are above it and to its left. */
static cairn_network *grid(size_t side) {
    cairn_network *network = cairn_network_create("grid");
    for (size_t i = 0; i < side * side; i++) {
        size_t parents[2], count = 0;
        if (i % side > 0)
            parents[count++] = i - 1;
        if (i >= side)
            parents[count++] = i - side;
        set_family(network, add_node(network, 2), parents, count, NULL);
    }
    return network;
}

TEST_EACH(a_long_chain_of_observations_does_not_underflow, 2) {
    enum { COUNT = 20001 };
    sample it = copies(COUNT, true);
    for (size_t i = 0; i < COUNT; i += 2)
        cairn_query_observe(it.query, i, i / 2 % 2);
    ASSERT_NEAR(propagate(it.query, turn), log(0.5) + 10000 * log(0.18), turn ? 1e-4 : 1e-8);
    for (size_t i = 1; i < COUNT; i += 2)
        ASSERT_NEAR(cairn_query_marginal(it.query, i)[0], 0.5, turn ? 1e-6 : 1e-12);
    ASSERT(cairn_junction_size(it.tree) == 4 * (size_t)(COUNT - 1));
    sample_release(&it);
}

TEST_EACH(thousands_of_witnesses_can_be_outvoted_by_one, 2) {
    enum { EACH_SIDE = 2000, COUNT = 2 * EACH_SIDE + 2 };
    sample it = copies(COUNT, false);
    for (size_t i = 1; i < COUNT; i++)
        cairn_query_observe(it.query, i, i > EACH_SIDE);
    const double tied = log(0.5) + EACH_SIDE * log(0.09);
    ASSERT_NEAR(propagate(it.query, turn), tied, turn ? 1e-5 : 1e-9);
    ASSERT_NEAR(cairn_query_marginal(it.query, 0)[1], 0.9, turn ? 1e-6 : 1e-12);
    size_t states[COUNT];
    ASSERT_NEAR(cairn_query_mpe(it.query, states), tied + log(0.9), 1e-9);
    ASSERT(states[0] == 1);
    double answer;
    ASSERT(cairn_query_map(it.query, &(size_t){0}, 1, states + 1, &answer) == CAIRN_OK);
    ASSERT_NEAR(answer, tied + log(0.9), 1e-9);
    ASSERT(states[1] == 1);
    sample_release(&it);
}

TEST_EACH(likelihoods_may_multiply_past_the_range_of_a_double, 4) {
    const double scale = turn / 2 ? 1e300 : 1e-300;
    sample it = copies(2, true);
    for (int i = 0; i < 3; i++)
        cairn_query_weigh(it.query, 1, (double[]){scale, 2 * scale});
    ASSERT_NEAR(propagate(it.query, turn % 2), 3 * log(scale) + log(4.5), 1e-8);
    ASSERT_NEAR(cairn_query_marginal(it.query, 1)[0], 1.0 / 9, 1e-8);
    sample_release(&it);
}

TEST_EACH(contradictory_evidence_is_impossible, 2) {
    sample it = copies(3, true);
    cairn_query_observe(it.query, 1, 0);
    cairn_query_observe(it.query, 1, 1);
    ASSERT(propagate(it.query, turn) == -INFINITY);
    sample_release(&it);
}

TEST_EACH(an_empty_network_is_certain, 2) {
    sample it = sample_of(cairn_network_create("empty"));
    ASSERT_NEAR(propagate(it.query, turn), 0, 1e-15);
    ASSERT(cairn_junction_size(it.tree) == 0);
    sample_release(&it);
}

/* The cliques here span many blocks of a plan, and each joint query has a different tree. */
TEST(a_grid_has_the_same_marginals_by_every_route) {
    enum { SIDE = 9, COUNT = SIDE * SIDE };
    sample it = sample_of(grid(SIDE));
    for (size_t i = 0; i < SIDE; i++)
        cairn_query_observe(it.query, pick(SIDE) + i * SIDE, pick(2));
    for (int fixed = 0; fixed < 2; fixed++) {
        propagate(it.query, fixed);
        for (size_t node = 0; node < COUNT; node += 4) {
            double alone[2];
            ASSERT(cairn_query_joint(it.query, &node, 1, alone) == CAIRN_OK);
            ASSERT_NEAR(cairn_query_marginal(it.query, node)[0], alone[0], fixed ? 1e-7 : 1e-12);
        }
    }
    size_t states[COUNT];
    const double best = cairn_query_mpe(it.query, states);
    for (size_t node = 0; node < COUNT; node++)
        cairn_query_observe(it.query, node, states[node]);
    ASSERT_NEAR(cairn_query_propagate(it.query), best, 1e-10);
    sample_release(&it);
}

TEST(a_network_too_wide_is_refused) {
    cairn_network *network = grid(40);
    cairn_junction *tree;
    ASSERT(cairn_junction_compile(network, &tree) == CAIRN_OVER_LIMIT);
    ASSERT(!tree);
    cairn_network_destroy(network);
}

TEST(a_lower_limit_holds_for_the_tree_and_its_questions) {
    cairn_network *network = grid(4);
    cairn_junction *tree;
    ASSERT(cairn_junction_compile_within(network, 16, &tree) == CAIRN_OVER_LIMIT);
    ASSERT(cairn_junction_compile_within(network, 2000, &tree) == CAIRN_OK);
    cairn_query *query = cairn_query_create(tree);
    const size_t nodes[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    static double joint[1 << LENGTH(nodes)];
    ASSERT(cairn_query_joint(query, nodes, 4, joint) == CAIRN_OK);
    ASSERT(cairn_query_joint(query, nodes, LENGTH(nodes), joint) == CAIRN_OVER_LIMIT);
    cairn_query_destroy(query);
    cairn_junction_destroy(tree);
    cairn_network_destroy(network);
}

TEST(a_question_too_wide_is_refused) {
    enum { ASKED = 40 };
    sample it = copies(ASKED + 1, false);
    size_t nodes[ASKED], states[ASKED];
    double answer;
    for (size_t i = 0; i < ASKED; i++)
        nodes[i] = i + 1;
    ASSERT(cairn_query_map(it.query, nodes, ASKED, states, &answer) == CAIRN_OVER_LIMIT);
    ASSERT(cairn_query_joint(it.query, nodes, ASKED, &answer) == CAIRN_OVER_LIMIT);
    /* Once their common cause is known, they fall apart. */
    cairn_query_observe(it.query, 0, 1);
    ASSERT(cairn_query_map(it.query, nodes, ASKED, states, &answer) == CAIRN_OK);
    ASSERT_NEAR(answer, log(0.5) + ASKED * log(0.9), 1e-12);
    sample_release(&it);
}
