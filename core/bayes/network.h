/* A discrete Bayesian network: nodes, their states, and a table for each given its parents.
 *
 * Build one with add_node, set_parents and set_property, and fill the tables. Then compile it with
 * core/bayes/junction.h. Its members may be read freely; once built, by any number of threads. */
#ifndef CAIRN_BAYES_NETWORK_H
#define CAIRN_BAYES_NETWORK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/status.h"

#define CAIRN_NOT_FOUND SIZE_MAX

/* Entries in all the tables of one network, and in all the cliques of one junction tree. */
#define CAIRN_TABLE_LIMIT ((size_t)100000000)

/* A node's role in a rover (Post, Li and Quine, section 3.4). Inference treats them all alike. */
typedef enum {
    CAIRN_NODE_CLASSIFICATION, /* A judgement. */
    CAIRN_NODE_BUS,            /* A telemetry value, or an actuator. */
    CAIRN_NODE_ABILITY,        /* Turns a measurement into states, or states into a command. */
    CAIRN_NODE_DATA,           /* Looks into a map or the mission plan. */
} cairn_node_kind;

typedef struct {
    char *key, *value;
} cairn_property;

typedef struct cairn_node cairn_node;

/* Fills the row of `node`'s table for one state of each parent. It need not sum to 1. */
typedef void cairn_row_source(void *context, const cairn_node *node, const size_t *parent_states,
                              double *row);

struct cairn_node {
    char *name;
    cairn_node_kind kind;
    size_t state_count;
    char **states;
    size_t parent_count;
    size_t *parents;
    /* A row for each choice of the parents' states, the last parent's changing fastest. */
    size_t row_count;
    double *table;            /* row_count * state_count. NULL until set_parents. */
    cairn_row_source *source; /* If set, cairn_network_refresh rewrites the table with it. */
    void *source_context;
    size_t property_count;
    cairn_property *properties; /* Whatever else a file said about the node. */
};

typedef struct {
    char *name;
    size_t node_count;
    cairn_node *nodes; /* Adding a node may move them. */
    size_t capacity, table_entries;
} cairn_network;

/* NULL when out of memory. Names, states and properties are always copied. */
cairn_network *cairn_network_create(const char *name);
void cairn_network_destroy(cairn_network *self);

/* The new node is the last. The caller sees to it that names differ, and that there is a state. */
cairn_status cairn_network_add_node(cairn_network *self, const char *name, cairn_node_kind kind,
                                    const char *const *states, size_t state_count);

/* Once for each node, roots too. Gives it a table of zeros, unless that would pass the limit. */
cairn_status cairn_network_set_parents(cairn_network *self, size_t node, const size_t *parents,
                                       size_t parent_count);

cairn_status cairn_node_set_property(cairn_node *self, const char *key, const char *value);

/* NULL if it has none. */
const char *cairn_node_property(const cairn_node *self, const char *key);

/* These give CAIRN_NOT_FOUND if there is none. */
size_t cairn_network_find(const cairn_network *self, const char *name);
size_t cairn_node_find_state(const cairn_node *self, const char *name);

/* Sets `*node` to one that is its own ancestor, or to CAIRN_NOT_FOUND. */
cairn_status cairn_network_find_cycle(const cairn_network *self, size_t *node);

/* Divides each row by its sum. Returns the first row that is all zero, or holds a negative or
 * non-finite number; CAIRN_NOT_FOUND if all are sound. */
size_t cairn_node_normalise(cairn_node *self);

/* Rewrites and normalises the table of every node that has a source. A row that is not sound
 * becomes uniform. No allocation. */
void cairn_network_refresh(cairn_network *self);

/* The Gaussian form: fills `row` with the share of a normal distribution in each of the
 * `edge_count + 1` bins that the rising `edges` divide the line into. With `sigma` 0 the bin of
 * `mean` takes it all, an edge belonging to the bin above it. */
void cairn_gaussian_row(double mean, double sigma, const double *edges, size_t edge_count,
                        double *row);

#endif
