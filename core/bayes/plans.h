/* Writes the index plans of layout.h, and looks single entries up in them. */
#ifndef CAIRN_BAYES_PLANS_H
#define CAIRN_BAYES_PLANS_H

#include "core/bayes/layout.h"
#include "core/bayes/scope.h"

/* Start from {0}, and free `words`. After a failure nothing more is added. It is
 * CAIRN_OVER_LIMIT to pass CAIRN_VISIT_LIMIT. */
typedef struct {
    uint32_t *words;
    size_t count, capacity;
    uint64_t visits; /* To entries, in following every plan once. */
    cairn_status status;
} cairn_plans;

/* Adds the plan from a table over `whole` onto one over `part`, and returns its place. `sizes` has
 * the number of states of each member. */
uint32_t cairn_plans_add(cairn_plans *self, const cairn_scope *whole, const cairn_scope *part,
                         const uint32_t *sizes);

/* The entry of the smaller table that an entry of the clique belongs to. */
size_t cairn_plan_target(const uint32_t *words, size_t entry);

#endif
