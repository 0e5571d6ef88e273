/* Which nodes an elimination is over, and sets of them. */
#ifndef CAIRN_BAYES_SCOPE_H
#define CAIRN_BAYES_SCOPE_H

#include "core/bayes/network.h"

#define CAIRN_NO_INDEX UINT32_MAX

/* The first three are eliminated in this order. The others take no part. */
typedef enum {
    CAIRN_SUMMED,
    CAIRN_MAXIMISED,
    CAIRN_JOINED, /* These end in one clique, ordered by `place`. */
    CAIRN_PINNED, /* To the state `place`: it is observed, or has no other. */
    CAIRN_BARREN, /* Neither it nor any descendant is observed or asked about. */
} cairn_fate;

typedef struct {
    cairn_fate fate;
    uint32_t place;
} cairn_role;

static inline bool cairn_takes_part(cairn_role role) {
    return role.fate < CAIRN_PINNED;
}

/* Nodes that take part have two states or more, so no table within the limit has more of them. */
enum { CAIRN_SCOPE_LIMIT = 27 };
_Static_assert(CAIRN_TABLE_LIMIT >> CAIRN_SCOPE_LIMIT == 0, "a table's nodes must fit a scope");

typedef struct {
    uint32_t count, members[CAIRN_SCOPE_LIMIT];
} cairn_scope;

/* Keeps the members rising. */
static inline void cairn_scope_add(cairn_scope *self, uint32_t member) {
    size_t at = self->count++;
    for (; at > 0 && self->members[at - 1] > member; at--)
        self->members[at] = self->members[at - 1];
    self->members[at] = member;
}

static inline bool cairn_scope_covers(const cairn_scope *self, const cairn_scope *part) {
    size_t found = 0;
    for (size_t i = 0; i < self->count && found < part->count; i++)
        found += self->members[i] == part->members[found];
    return found == part->count;
}

/* Those of a node and its parents that take part: by `ranks`, or with NULL by their own numbers. */
static inline cairn_scope cairn_family_scope(const cairn_network *network, const cairn_role *roles,
                                             const uint32_t *ranks, size_t node) {
    const cairn_node *child = &network->nodes[node];
    cairn_scope scope = {0};
    for (size_t i = 0; roles[node].fate != CAIRN_BARREN && i <= child->parent_count; i++) {
        const size_t member = i < child->parent_count ? child->parents[i] : node;
        const cairn_scope alone = {1, {ranks ? ranks[member] : (uint32_t)member}};
        if (cairn_takes_part(roles[member]) && !cairn_scope_covers(&scope, &alone))
            cairn_scope_add(&scope, alone.members[0]);
    }
    return scope;
}

#endif
