#include "core/route/recall.h"

#define SAME 18.0 /* Squared standard deviations: three each, for two sightings. */

enum { STEADY = 3, LATELY = 3, CAPACITY = 2 * CAIRN_VIEW_LIMIT };

void cairn_recall_move(cairn_recall *self, cairn_leg leg, double reach) {
    const cairn_pose back = cairn_pose_inverse(leg.step);
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        cairn_memory memory = self->memories[i];
        cairn_sighting *seen = &memory.seen;
        *seen = cairn_sighting_placed(seen, back);
        seen->along = (float)sqrt(cairn_square(seen->along) + leg.doubt.position);
        seen->across = (float)sqrt(cairn_square(seen->across) + leg.doubt.position +
                                   cairn_square(seen->range) * leg.doubt.heading);
        memory.travel += (float)leg.travel;
        if (memory.travel < view_length(reach))
            self->memories[kept++] = memory;
    }
    self->count = kept;
}

/* NULL if none is near. */
static cairn_memory *memory_of(cairn_recall *self, const cairn_sighting *seen) {
    cairn_memory *best = NULL;
    double least = SAME;
    for (cairn_memory *memory = self->memories; memory < self->memories + self->count; memory++) {
        const double miss = cairn_sighting_miss(&memory->seen, (cairn_point){seen->x, seen->y});
        if (miss < least && memory->views_since > 0) {
            least = miss;
            best = memory;
        }
    }
    return best;
}

/* When it is full, the one that has gone longest unseen for its worth gives way. */
static cairn_memory *new_memory(cairn_recall *self) {
    cairn_memory *place = &self->memories[self->count < CAPACITY ? self->count++ : 0];
    for (size_t i = 1; place != &self->memories[self->count - 1] && i < CAPACITY; i++)
        if (self->memories[i].views_since * (place->times_seen > 1 ? 4 : 1) >
            place->views_since * (self->memories[i].times_seen > 1 ? 4 : 1))
            place = &self->memories[i];
    place->times_seen = 0;
    return place;
}

static void forget_unseen(cairn_recall *self) {
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++)
        if (self->memories[i].views_since == 0)
            self->memories[kept++] = self->memories[i];
    self->count = kept;
}

bool cairn_recall_add(cairn_recall *self, const cairn_view *view) {
    self->repeated = 0;
    size_t familiar = 0, confirmed = 0, recognised = 0;
    for (cairn_memory *memory = self->memories; memory < self->memories + self->count; memory++) {
        if (memory->views_since < 1000)
            memory->views_since++;
        familiar += memory->times_seen >= STEADY && memory->views_since <= LATELY;
    }
    for (const cairn_sighting *seen = view->seen; seen < view->seen + view->count; seen++) {
        cairn_memory *memory = memory_of(self, seen);
        self->repeated |= (uint32_t)(memory != NULL) << (seen - view->seen);
        recognised += memory && memory->times_seen >= STEADY;
        confirmed += memory && memory->times_seen == 1 && memory->views_since == 1;
        memory = memory ? memory : new_memory(self);
        *memory = (cairn_memory){
            .seen = *seen,
            .times_seen = (uint16_t)(memory->times_seen + (memory->times_seen < STEADY))};
    }
    const bool changed = familiar >= STEADY && confirmed >= STEADY && 3 * recognised < confirmed;
    if (changed)
        forget_unseen(self);
    return changed;
}

cairn_view cairn_recall_scene(const cairn_recall *self) {
    cairn_view scene = {0};
    for (size_t i = 0; i < self->count; i++)
        if (self->memories[i].views_since == 0)
            scene.seen[scene.count++] = self->memories[i].seen;
    for (size_t i = 0; i < self->count && scene.count < CAIRN_VIEW_LIMIT; i++)
        if (self->memories[i].views_since > 0 && self->memories[i].times_seen > 1)
            scene.seen[scene.count++] = self->memories[i].seen;
    return scene;
}

size_t cairn_recall_last(const cairn_recall *self, cairn_landmark places[CAIRN_VIEW_LIMIT]) {
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++)
        if (self->memories[i].views_since == 0)
            places[count++] = (cairn_landmark){self->memories[i].seen.x, self->memories[i].seen.y};
    return count;
}
