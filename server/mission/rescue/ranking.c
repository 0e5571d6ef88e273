#include "server/mission/rescue/ranking.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/hash.h"

/* Paths are planned nearest rover first, until this many have one. */
enum { PLANNED_LIMIT = 8 };

/* On a candidate's own clock. */
#define RANKING_LIFE (2 * CAIRN_SECOND)

static const struct {
    const char *name, *phrase;
} exclusions[] = {
    [EXCLUDED_NO_PATH] = {"no_path", "has no path to it"},
    [EXCLUDED_DISTANT] = {"distant", "is further away than enough others"},
    [EXCLUDED_BUSY] = {"busy", "is on another rescue"},
    [EXCLUDED_REPEATING] = {"busy", "is repeating a route, which it would lose by leaving"},
    [EXCLUDED_STOPPED] = {"stopped", "has been stopped by an operator"},
    [EXCLUDED_STUCK] = {"stuck", "is stuck itself"},
    [EXCLUDED_LOST] = {"lost", "does not know where it is"},
    [EXCLUDED_SILENT] = {"silent", "is silent"},
};

const char *exclusion_name(exclusion why) {
    return exclusions[why].name;
}

const char *exclusion_phrase(exclusion why) {
    return exclusions[why].phrase;
}

exclusion member_unfitness(const member *self) {
    if (self->stuck)
        return EXCLUDED_STUCK;
    if (self->silent)
        return EXCLUDED_SILENT;
    return self->lost || !self->placed ? EXCLUDED_LOST : EXCLUDED_NOT;
}

static exclusion exclusion_of(const member *other, const rescue *self, const docket *current) {
    const rescue *employer = docket_employer(current, other->name);
    if (member_unfitness(other) != EXCLUDED_NOT)
        return member_unfitness(other);
    if (other->stopped)
        return EXCLUDED_STOPPED;
    if (employer && employer != self)
        return EXCLUDED_BUSY;
    return other->repeating ? EXCLUDED_REPEATING : EXCLUDED_NOT;
}

static bool has_failed(const rescue *self, const char *name) {
    for (size_t i = 0; i < BUFFER_COUNT(rescue_event, &self->history); i++) {
        const rescue_event *event = &BUFFER_ITEMS(const rescue_event, &self->history)[i];
        if (event->kind == RESCUE_FAILED && strcmp(event->rescuer, name) == 0)
            return true;
    }
    return false;
}

static uint64_t circumstances(const rescue *self, const docket *current, const roll *fleet) {
    uint64_t hash = cairn_hash_add(1, self->history.size);
    for (size_t i = 0; i < roll_count(fleet); i++) {
        hash = cairn_hash_add(hash, (uint64_t)roll_at(fleet, i)->id);
        hash = cairn_hash_add(hash, exclusion_of(roll_at(fleet, i), self, current));
    }
    return cairn_hash_add(hash, current->hazards.size);
}

static bool has_aged(const rescue *self, const roll *fleet) {
    for (size_t i = 0; i < candidate_count(self); i++) {
        const candidate *next = candidate_at(self, i);
        const member *other =
            next->excluded <= EXCLUDED_NO_PATH ? roll_find(fleet, next->name) : NULL;
        if (other && other->t - next->t >= RANKING_LIFE)
            return true;
    }
    return false;
}

/* Until it is planned, each has the straight distance for its cost. */
static void list_candidates(rescue *self, const docket *current, const roll *fleet,
                            const member *stuck) {
    buffer_release(&self->notes.candidates);
    for (size_t i = 0; i < roll_count(fleet); i++) {
        const member *other = roll_at(fleet, i);
        if (other == stuck)
            continue;
        candidate next = {
            .excluded = exclusion_of(other, self, current),
            .tried = has_failed(self, other->name),
            .t = other->t,
            .speed = other->vehicle.max_speed,
            .way.cost = cairn_distance(cairn_position(other->pose), cairn_position(stuck->pose))};
        memcpy(next.name, other->name, NAME_SIZE);
        buffer_append(&self->notes.candidates, &next, sizeof next);
    }
}

static int by_merit(const void *first, const void *second) {
    const candidate *a = first, *b = second;
    if (a->excluded != b->excluded)
        return (int)a->excluded - (int)b->excluded;
    if (a->tried != b->tried)
        return a->tried - b->tried;
    if (a->way.cost != b->way.cost)
        return a->way.cost < b->way.cost ? -1 : 1;
    return strcmp(a->name, b->name);
}

static void sort_candidates(const rescue *self) {
    if (candidate_count(self) > 1)
        qsort(candidate_at(self, 0), candidate_count(self), sizeof(candidate), by_merit);
}

static bool plan_way(candidate *self, const docket *current, const roll *fleet, const member *stuck,
                     problem *error) {
    const member *rescuer = roll_find(fleet, self->name);
    buffer others = {0};
    for (size_t i = 0; i < roll_count(fleet); i++) {
        const cairn_neighbour other = member_as_neighbour(roll_at(fleet, i));
        if (roll_at(fleet, i) != rescuer && roll_at(fleet, i)->placed)
            buffer_append(&others, &other, sizeof other);
    }
    const cairn_errand errand = cairn_approach_errand(
        member_as_neighbour(stuck), rescuer->vehicle.radius, fleet->around.maps.described.area);
    const cairn_situation now = {.t = rescuer->t,
                                 .pose = rescuer->pose,
                                 .atlas = &fleet->around.ground.atlas,
                                 .neighbours = BUFFER_ITEMS(const cairn_neighbour, &others),
                                 .neighbour_count = BUFFER_COUNT(cairn_neighbour, &others),
                                 .hazards = hazards_in(&current->grounds)};
    const bool planned = !others.failed && cairn_approach_plan(rescuer->vehicle, &errand, &now,
                                                               &self->way) == CAIRN_OK;
    buffer_release(&others);
    self->excluded = isinf(self->way.cost) ? EXCLUDED_NO_PATH : EXCLUDED_NOT;
    return planned || problem_out_of_memory(error);
}

static bool plan_ways(const rescue *self, const docket *current, roll *fleet, const member *stuck,
                      problem *error) {
    size_t found = 0;
    for (size_t i = 0; i < candidate_count(self); i++) {
        candidate *next = candidate_at(self, i);
        if (next->excluded != EXCLUDED_NOT)
            continue;
        if (found == PLANNED_LIMIT) {
            next->excluded = EXCLUDED_DISTANT;
            continue;
        }
        fleet->charted = fleet->charted || surroundings_chart(&fleet->around, error);
        if (!fleet->charted || !plan_way(next, current, fleet, stuck, error))
            return false;
        found += next->excluded == EXCLUDED_NOT;
    }
    return true;
}

bool ranking_update(rescue *self, const docket *current, roll *fleet, problem *error) {
    const uint64_t wanted = circumstances(self, current, fleet);
    const member *stuck = roll_find(fleet, self->stored.rover);
    if (!stuck || (self->notes.ranked_for == wanted && !has_aged(self, fleet)))
        return true;
    list_candidates(self, current, fleet, stuck);
    sort_candidates(self);
    const bool ranked =
        buffer_ok(&self->notes.candidates, error) && plan_ways(self, current, fleet, stuck, error);
    sort_candidates(self);
    self->notes.ranked_for = ranked ? wanted : 0;
    if (!ranked)
        buffer_release(&self->notes.candidates);
    return ranked;
}
