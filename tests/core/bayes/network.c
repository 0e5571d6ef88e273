#include "core/bayes/network.h"

#include "tests/core/bayes/sample.h"
#include "tests/unit/unit.h"

TEST(nodes_states_and_properties_are_found_by_name) {
    cairn_network *network = cairn_network_create("names");
    add_node(network, 2);
    add_node(network, 3);
    cairn_node *node = &network->nodes[1];
    ASSERT(cairn_network_find(network, "n1") == 1);
    ASSERT(cairn_network_find(network, "n2") == CAIRN_NOT_FOUND);
    ASSERT(cairn_node_find_state(node, "s2") == 2);
    ASSERT(cairn_node_find_state(node, "s3") == CAIRN_NOT_FOUND);
    ASSERT(cairn_node_set_property(node, "unit", "m") == CAIRN_OK);
    ASSERT(cairn_node_set_property(node, "unit", "km") == CAIRN_OK);
    ck_assert_str_eq(cairn_node_property(node, "unit"), "km");
    ASSERT(node->property_count == 1 && !cairn_node_property(node, "colour"));
    cairn_network_destroy(network);
}

TEST_EACH(a_cycle_is_named_by_a_node_on_it, 2) {
    enum { COUNT = 50000, LOOP_START = 100 };
    cairn_network *network = cairn_network_create("loop");
    for (size_t i = 0; i < COUNT; i++)
        add_node(network, 1);
    for (size_t i = 0; i + 1 < COUNT; i++)
        set_family(network, i, &(size_t){i + 1}, 1, NULL);
    set_family(network, COUNT - 1, &(size_t){LOOP_START}, (size_t)turn, NULL);
    size_t node;
    ASSERT(cairn_network_find_cycle(network, &node) == CAIRN_OK);
    ASSERT(turn ? node >= LOOP_START && node < COUNT : node == CAIRN_NOT_FOUND);
    cairn_network_destroy(network);
}

TEST(a_table_past_the_limit_is_refused) {
    cairn_network *network = cairn_network_create("vast");
    for (size_t i = 0; i < 3; i++)
        add_node(network, 500);
    ASSERT(cairn_network_set_parents(network, 2, (size_t[]){0, 1}, 2) == CAIRN_OVER_LIMIT);
    ASSERT(!network->nodes[2].table);
    cairn_network_destroy(network);
}

TEST_EACH(the_first_unsound_row_is_reported, 4) {
    const double unsound[] = {0, -1, NAN, INFINITY};
    double table[] = {1, 3, unsound[turn], 0};
    cairn_node node = {.state_count = 2, .row_count = 2, .table = table};
    ASSERT(cairn_node_normalise(&node) == 1);
    ASSERT_NEAR(table[1], 0.75, 1e-15);
}

static void row_of_parents(void *context, const cairn_node *node, const size_t *parent_states,
                           double *row) {
    (void)context;
    (void)node;
    row[0] = (double)parent_states[0];
    row[1] = (double)parent_states[1];
}

TEST(a_source_fills_each_row_from_its_parents_states) {
    cairn_network *network = cairn_network_create("source");
    set_family(network, add_node(network, 2), NULL, 0, NULL);
    set_family(network, add_node(network, 3), NULL, 0, NULL);
    set_family(network, add_node(network, 2), (size_t[]){0, 1}, 2, NULL);
    network->nodes[2].source = row_of_parents;
    cairn_network_refresh(network);
    const double first_states[] = {0.5, 0, 0, 1, 0.5, 1.0 / 3};
    for (int row = 0; row < LENGTH(first_states); row++)
        ASSERT_NEAR(network->nodes[2].table[2 * row], first_states[row], 1e-15);
    cairn_network_destroy(network);
}

static double integrated_density(double mean, double sigma, double low, double high) {
    enum { STEPS = 20000 };
    const double width = (high - low) / STEPS;
    double sum = 0;
    for (int i = 0; i < STEPS; i++)
        sum += exp(-pow((low + (i + 0.5) * width - mean) / sigma, 2) / 2);
    return sum * width / (sigma * sqrt(2 * acos(-1)));
}

TEST(a_gaussian_row_is_the_density_integrated_over_each_bin) {
    const double bounds[] = {-20, -1, 0.5, 2, 20};
    for (int i = 0; i < 10; i++) {
        const double mean = uniform(-2, 2), sigma = uniform(0.3, 2);
        double row[4];
        cairn_gaussian_row(mean, sigma, bounds + 1, 3, row);
        for (int bin = 0; bin < LENGTH(row); bin++)
            ASSERT_NEAR(row[bin], integrated_density(mean, sigma, bounds[bin], bounds[bin + 1]),
                        1e-6);
    }
}

TEST(an_exact_value_on_an_edge_falls_in_the_bin_above) {
    double row[3];
    cairn_gaussian_row(1, 0, (double[]){1, 2}, 2, row);
    ASSERT(row[0] == 0 && row[1] == 1 && row[2] == 0);
}
