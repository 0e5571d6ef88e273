#include "core/bayes/plans.h"

#include <stdlib.h>

#include "core/bayes/junction.h"

/* A block takes in the fastest nodes until it has this many entries. */
enum { BLOCK_ENTRIES = 256 };

/* Some nodes of a table, the fastest first, and how far a state of each moves an index. */
typedef struct {
    size_t count, entries;
    uint32_t sizes[CAIRN_SCOPE_LIMIT], strides[CAIRN_SCOPE_LIMIT];
} axes;

static void add_axis(axes *self, uint32_t size, uint32_t stride) {
    self->sizes[self->count] = size;
    self->strides[self->count++] = stride;
    self->entries *= size;
}

/* Writes the index for each choice of states, and returns the end. */
static uint32_t *spell_out(const axes *self, uint32_t *out) {
    size_t written = 1;
    out[0] = 0;
    for (size_t axis = 0; axis < self->count; axis++) {
        const size_t period = written;
        for (; written < period * self->sizes[axis]; written++)
            out[written] = out[written - period] + self->strides[axis];
    }
    return out + written;
}

static cairn_status make_room(cairn_plans *self, size_t more) {
    if (self->visits > CAIRN_VISIT_LIMIT || self->count + more > CAIRN_TABLE_LIMIT)
        return CAIRN_OVER_LIMIT;
    if (self->count + more <= self->capacity)
        return CAIRN_OK;
    const size_t capacity = 2 * self->count + more;
    uint32_t *words = realloc(self->words, capacity * sizeof *words);
    if (!words)
        return CAIRN_NO_MEMORY;
    self->words = words;
    self->capacity = capacity;
    return CAIRN_OK;
}

static uint32_t append(cairn_plans *self, const axes *blocks, const axes *kept,
                       const axes *dropped) {
    const size_t place = self->count, more = 3 + blocks->entries + kept->entries + dropped->entries;
    if (self->status == CAIRN_OK)
        self->status = make_room(self, more);
    if (self->status != CAIRN_OK)
        return 0;
    uint32_t *words = self->words + place;
    words[0] = (uint32_t)blocks->entries;
    words[1] = (uint32_t)kept->entries;
    words[2] = (uint32_t)dropped->entries;
    spell_out(dropped, spell_out(kept, spell_out(blocks, words + 3)));
    self->count += more;
    return (uint32_t)place;
}

uint32_t cairn_plans_add(cairn_plans *self, const cairn_scope *whole, const cairn_scope *part,
                         const uint32_t *sizes) {
    axes blocks = {.entries = 1}, kept = {.entries = 1}, dropped = {.entries = 1};
    uint32_t stride = 1, part_stride = 1;
    size_t unmatched = part->count;
    for (size_t i = whole->count; i-- > 0;) {
        const uint32_t size = sizes[whole->members[i]];
        const bool shared = unmatched > 0 && part->members[unmatched - 1] == whole->members[i];
        if (stride < BLOCK_ENTRIES)
            add_axis(shared ? &kept : &dropped, size, stride);
        else
            add_axis(&blocks, size, shared ? part_stride : 0);
        stride *= size;
        part_stride *= shared ? size : 1;
        unmatched -= shared;
    }
    self->visits += stride;
    return append(self, &blocks, &kept, &dropped);
}

size_t cairn_plan_target(const uint32_t *words, size_t entry) {
    const cairn_plan plan = cairn_plan_read(words);
    const size_t block_size = plan.kept_count * plan.dropped_count, within = entry % block_size;
    /* Both arrays rise, so the pair with this sum is found by closing in from their two ends. */
    size_t k = 0, d = plan.dropped_count - 1;
    while (plan.kept[k] + plan.dropped[d] != within)
        if (plan.kept[k] + plan.dropped[d] < within)
            k++;
        else
            d--;
    return plan.starts[entry / block_size] + k;
}
