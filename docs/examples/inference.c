/* How likely is sand, given that the wheels slip?
 *
 *     cc inference.c $(pkg-config --cflags --libs cairn) && ./a.out */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cairn/bayes/junction.h>

enum { SAND, SLIP };
enum { NO, YES };

static void require(bool enough_memory) {
    if (!enough_memory) {
        fputs("out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
}

/* `parent` is NULL for a root. */
static void add_node(cairn_network *network, const char *name, const size_t *parent,
                     const double *table) {
    static const char *const states[] = {"no", "yes"};
    const size_t at = network->node_count;
    require(cairn_network_add_node(network, name, CAIRN_NODE_CLASSIFICATION, states, 2) ==
            CAIRN_OK);
    require(cairn_network_set_parents(network, at, parent, parent ? 1 : 0) == CAIRN_OK);
    const cairn_node *node = &network->nodes[at];
    memcpy(node->table, table, node->row_count * node->state_count * sizeof *table);
}

int main(void) {
    const size_t cause = SAND;
    const double sand[] = {0.9, 0.1}, slip_given_sand[] = {0.95, 0.05, 0.2, 0.8};
    cairn_network *network = cairn_network_create("ground");
    require(network);
    add_node(network, "sand", NULL, sand);
    add_node(network, "slip", &cause, slip_given_sand);

    cairn_junction *tree;
    require(cairn_junction_compile(network, &tree) == CAIRN_OK);
    cairn_query *query = cairn_query_create(tree);
    require(query);
    cairn_query_observe(query, SLIP, YES);
    cairn_query_propagate(query);
    printf("P(sand | slip) = %.2f\n", cairn_query_marginal(query, SAND)[YES]);

    cairn_query_destroy(query);
    cairn_junction_destroy(tree);
    cairn_network_destroy(network);
    return EXIT_SUCCESS;
}
