/* Every kind of question, on random networks, against enumeration. */
#include <stdlib.h>

#include "tests/core/bayes/sample.h"
#include "tests/unit/unit.h"

enum { NETWORKS = 40, KINDS = 3 };

static void assert_same_log(double actual, double expected, double tolerance) {
    if (isinf(expected))
        ASSERT(actual == -INFINITY);
    else
        ASSERT_NEAR(actual, expected, tolerance);
}

static void assert_posterior(const sample *it, double log_evidence, double tolerance) {
    const double expected = enumerated_log_evidence(it);
    assert_same_log(log_evidence, expected, tolerance);
    for (size_t node = 0; !isinf(expected) && node < it->network->node_count; node++) {
        size_t entries;
        double *logs = enumerated_logs(it, &node, 1, &entries);
        for (size_t i = 0; i < entries; i++)
            ASSERT_NEAR(cairn_query_marginal(it->query, node)[i], exp(logs[i] - expected),
                        tolerance);
        free(logs);
    }
}

static double largest(const double *numbers, size_t count) {
    double best = -INFINITY;
    for (size_t i = 0; i < count; i++)
        best = fmax(best, numbers[i]);
    return best;
}

TEST_EACH(marginals_match_enumeration, KINDS) {
    for (int i = 0; i < NETWORKS; i++) {
        sample it = sample_random(turn);
        assert_posterior(&it, cairn_query_propagate(it.query), 1e-10);
        sample_release(&it);
    }
}

TEST_EACH(fixed_point_marginals_match_enumeration, KINDS) {
    for (int i = 0; i < NETWORKS; i++) {
        sample it = sample_random(turn);
        double log_evidence;
        ASSERT(cairn_query_propagate_fixed(it.query, &log_evidence) == CAIRN_OK);
        assert_posterior(&it, log_evidence, 1e-7);
        sample_release(&it);
    }
}

TEST_EACH(no_explanation_beats_the_most_probable, KINDS) {
    for (int i = 0; i < NETWORKS; i++) {
        sample it = sample_random(turn);
        size_t nodes[SAMPLE_NODES], states[SAMPLE_NODES], entries;
        shuffle(nodes, it.network->node_count);
        double *logs = enumerated_logs(&it, nodes, it.network->node_count, &entries);
        assert_same_log(cairn_query_mpe(it.query, states), largest(logs, entries), 1e-10);
        assert_same_log(enumerated_log_probability(&it, states), largest(logs, entries), 1e-10);
        free(logs);
        sample_release(&it);
    }
}

TEST_EACH(marginal_map_matches_enumeration, KINDS) {
    for (int i = 0; i < 3 * NETWORKS; i++) {
        sample it = sample_random(turn);
        size_t nodes[SAMPLE_NODES], states[SAMPLE_NODES], entries, chosen = 0;
        const size_t count = pick(it.network->node_count + 1);
        shuffle(nodes, it.network->node_count);
        double answer, *logs = enumerated_logs(&it, nodes, count, &entries);
        ASSERT(cairn_query_map(it.query, nodes, count, states, &answer) == CAIRN_OK);
        for (size_t j = 0; j < count; j++)
            chosen = chosen * it.network->nodes[nodes[j]].state_count + states[j];
        assert_same_log(answer, largest(logs, entries), 1e-10);
        assert_same_log(logs[chosen], answer, 1e-10);
        free(logs);
        sample_release(&it);
    }
}

TEST_EACH(joint_posteriors_match_enumeration, KINDS) {
    for (int i = 0; i < 2 * NETWORKS; i++) {
        sample it = sample_random(turn);
        size_t nodes[SAMPLE_NODES], entries;
        const size_t count = pick(it.network->node_count + 1);
        shuffle(nodes, it.network->node_count);
        double *logs = enumerated_logs(&it, nodes, count, &entries);
        double *joint = calloc(entries, sizeof *joint);
        const double evidence = enumerated_log_evidence(&it);
        ASSERT(cairn_query_joint(it.query, nodes, count, joint) == CAIRN_OK);
        for (size_t j = 0; j < entries; j++)
            ASSERT_NEAR(joint[j], isinf(evidence) ? 0 : exp(logs[j] - evidence), 1e-10);
        free(logs);
        free(joint);
        sample_release(&it);
    }
}

TEST(other_questions_leave_the_marginals_and_the_evidence) {
    for (int i = 0; i < NETWORKS / 2; i++) {
        sample it = sample_random(i);
        const size_t first = 0;
        size_t states[SAMPLE_NODES];
        double answers[SAMPLE_STATES];
        const double log_evidence = cairn_query_propagate(it.query);
        cairn_query_mpe(it.query, states);
        ASSERT(cairn_query_map(it.query, &first, 1, states, answers) == CAIRN_OK);
        ASSERT(cairn_query_joint(it.query, &first, 1, answers) == CAIRN_OK);
        assert_posterior(&it, log_evidence, 1e-10);
        ASSERT(cairn_query_propagate(it.query) == log_evidence);
        cairn_query_clear(it.query);
        ASSERT_NEAR(cairn_query_propagate(it.query), 0, 1e-12);
        sample_release(&it);
    }
}

static void random_row(void *context, const cairn_node *node, const size_t *parent_states,
                       double *row) {
    (void)parent_states;
    for (size_t i = 0; i < node->state_count; i++)
        row[i] = cairn_random_uniform(context, 0.1, 5);
}

TEST(a_reloaded_tree_answers_by_the_new_tables) {
    for (int i = 0; i < NETWORKS; i++) {
        sample it = sample_random(i);
        cairn_query_propagate(it.query);
        for (size_t node = 0; node < it.network->node_count; node += 2) {
            it.network->nodes[node].source = random_row;
            it.network->nodes[node].source_context = &dice;
        }
        cairn_network_refresh(it.network);
        cairn_junction_reload(it.tree);
        assert_posterior(&it, cairn_query_propagate(it.query), 1e-10);
        sample_release(&it);
    }
}
