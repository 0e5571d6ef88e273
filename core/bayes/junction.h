/* Exact inference by junction tree.
 *
 * Compile a network once. A tree never changes, and any number of threads may share it. Each then
 * asks through a query of its own, which holds the evidence and all working memory:
 *
 *     clear, then observe and weigh as needed; propagate; then read marginals.
 *
 * Both keep a pointer to the network, which must outlive them and keep its structure. */
#ifndef CAIRN_BAYES_JUNCTION_H
#define CAIRN_BAYES_JUNCTION_H

#include "core/bayes/network.h"

typedef struct cairn_junction cairn_junction;
typedef struct cairn_query cairn_query;

/* A clique is gone over once for each node and message that enters it. Thousands may enter a large
 * one, so the entries visited in all have a limit too, which bounds the time that a query takes. */
#define CAIRN_VISIT_LIMIT ((uint64_t)20 * CAIRN_TABLE_LIMIT)

/* The network must be acyclic, with every table set. CAIRN_OVER_LIMIT, before the tables are
 * allocated, if its cliques would pass CAIRN_TABLE_LIMIT or CAIRN_VISIT_LIMIT. */
cairn_status cairn_junction_compile(const cairn_network *network, cairn_junction **tree);

/* The same with a lower limit, which also holds for cairn_query_map and cairn_query_joint. */
cairn_status cairn_junction_compile_within(const cairn_network *network, size_t limit,
                                           cairn_junction **tree);

void cairn_junction_destroy(cairn_junction *self);

/* Takes in the network's tables again after they changed. No query may be running. No allocation.
 */
void cairn_junction_reload(cairn_junction *self);

/* Entries in all its cliques: a measure of a query's time and memory. */
size_t cairn_junction_size(const cairn_junction *self);

/* NULL when out of memory. It starts with no evidence. */
cairn_query *cairn_query_create(const cairn_junction *tree);
void cairn_query_destroy(cairn_query *self);

/* Nothing from here to cairn_query_mpe allocates. */

void cairn_query_clear(cairn_query *self);

/* Hard evidence, and soft: a finite likelihood of 0 or more for each state. A second piece of
 * evidence on one node multiplies the first. */
void cairn_query_observe(cairn_query *self, size_t node, size_t state);
void cairn_query_weigh(cairn_query *self, size_t node, const double *likelihood);

/* Computes every marginal. Returns the natural log of the evidence's probability, which is
 * -INFINITY if it is impossible; the marginals then mean nothing. */
double cairn_query_propagate(cairn_query *self);

/* A probability for each state. It holds until the next propagation. */
const double *cairn_query_marginal(const cairn_query *self, size_t node);

/* The most probable explanation: fills a state for every node, and returns the log probability of
 * those states and the evidence together. Leaves the marginals as they were. */
double cairn_query_mpe(cairn_query *self, size_t *states);

/* The questions below need an elimination of their own, so they allocate, and may be
 * CAIRN_OVER_LIMIT. `nodes` are all different. They leave the evidence and marginals as they were.
 */

/* Marginal MAP: the likeliest states of `nodes`, with the others summed out. */
cairn_status cairn_query_map(cairn_query *self, const size_t *nodes, size_t count, size_t *states,
                             double *log_probability);

/* The posterior of `nodes` together, the last one's state changing fastest. */
cairn_status cairn_query_joint(cairn_query *self, const size_t *nodes, size_t count, double *joint);

/* cairn_query_propagate, by the integer arithmetic that a rover's firmware would use. */
cairn_status cairn_query_propagate_fixed(cairn_query *self, double *log_evidence);

#endif
