/* The shape of a junction tree, as arrays of integers that can live in flash. Freestanding.
 *
 * Every table orders its nodes alike, the one eliminated first changing slowest. A clique is
 * therefore a stack of rows, each the size of its message. */
#ifndef CAIRN_BAYES_LAYOUT_H
#define CAIRN_BAYES_LAYOUT_H

#include <stddef.h>
#include <stdint.h>

/* An exported network carries the freestanding files inside it, and makes their functions static.
 */
#ifndef CAIRN_LINKAGE
#define CAIRN_LINKAGE
#endif

typedef struct {
    uint32_t table, size;           /* Its place in the workspace. */
    uint32_t message, message_size; /* Likewise, for the nodes that it shares with its parent. */
    uint32_t parent, parent_plan;   /* The plan maps the parent's table onto the message. */
} cairn_clique;

typedef struct {
    uint32_t first_state, state_count;   /* Its place in an array of all nodes' states. */
    uint32_t home, home_plan;            /* Where evidence enters, and the marginal is read. */
    uint32_t first_weight, weight_count; /* Its table's place in an array of all nodes' tables. */
    uint32_t family, family_plan;        /* The clique that its table is multiplied into. */
} cairn_placement;

typedef struct {
    uint32_t node_count, state_count, weight_count, clique_count, plan_words;
    /* The workspace holds the cliques, then from `messages` the messages, then from `scratch` room
     * for any one message or node's table. All are counted in numbers, not bytes. */
    uint32_t messages, scratch, workspace;
    const cairn_placement *nodes;
    const cairn_clique *cliques; /* Children first. The last is the root, and has no nodes. */
    const uint32_t *plans;
} cairn_layout;

/* Maps a clique onto a smaller table over some of its nodes. The clique is cut into equal blocks,
 * and entry kept[k] + dropped[d] of block b belongs to entry starts[b] + k of the smaller table.
 * So a plan needs a word for each block, not for each entry, and the work stays in the cache. */
typedef struct {
    size_t block_count, kept_count, dropped_count;
    const uint32_t *starts, *kept, *dropped;
} cairn_plan;

/* A plan is stored as its three counts, then its three arrays. */
static inline cairn_plan cairn_plan_read(const uint32_t *words) {
    const uint32_t *starts = words + 3, *kept = starts + words[0];
    return (cairn_plan){words[0], words[1], words[2], starts, kept, kept + words[1]};
}

#endif
