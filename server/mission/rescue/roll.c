#include "server/mission/rescue/roll.h"

#include <math.h>

#include "core/guidance/approach.h"
#include "server/base/clock.h"
#include "server/mission/registry.h"

/* Estimates further behind the log than this are history. */
#define PRESENT (10 * CAIRN_SECOND)

/* A rover whose silence raises no alert still cannot be relied on after this long. */
#define UNWATCHED_SILENCE (60 * CAIRN_SECOND)

static void note_motion(member *self, const rover *source) {
    const lane *motion = &source->lanes[LANE_MOTION];
    cairn_neighbour ignored;
    self->placed = rover_as_neighbour(source, &ignored);
    if (!motion->shown)
        return;
    self->t = motion->shown->at.t;
    self->pose = estimates_pose(motion->shown);
    self->live = !motion->recomputing && source->log.last_t - self->t < PRESENT;
    self->wheels_turn = !cairn_mobility_is_idle(estimates_mobility(motion->shown));
}

static void note_sortie(member *self, const rover *source) {
    const cairn_guidance *advised = source->guided.shown;
    self->sent = source->guided.sent;
    if (!advised || !sortie_stands(&self->sent, &source->guided.task))
        return;
    self->outcome = advised->outcome;
    self->delay = advised->reason;
    if (advised->path.count == 0)
        return;
    const cairn_errand errand =
        cairn_approach_errand(self->sent.stuck, self->vehicle.radius, (cairn_box){0});
    self->to_go = cairn_approach_length(&advised->path, &errand);
    self->path = task_path_json(&advised->path);
}

static member member_of(const rover *source) {
    const task *own = &source->guided.task;
    member self = {.id = source->is.id,
                   .task_id = own->stored.id,
                   .vehicle = rover_vehicle(&source->settings.rover),
                   .starting = lane_is_starting(&source->lanes[LANE_MOTION]) ||
                               lane_is_starting(&source->lanes[LANE_MAPS]),
                   .stopped = source->mail.stopped,
                   .has_task = task_is_running(own),
                   .repeating = task_is_running(own) && own->kind == TASK_REPEAT,
                   .silent = source->log.records == 0 ||
                             (source->settings.rover.silent_after == 0 &&
                              clock_steady() - source->heard_steady > UNWATCHED_SILENCE),
                   .to_go = NAN};
    memcpy(self.name, source->is.name, NAME_SIZE);
    note_motion(&self, source);
    note_sortie(&self, source);
    return self;
}

bool roll_take(roll *self, const session *source, problem *error) {
    self->session_id = source->is.id;
    memcpy(self->around.session_name, source->is.name, NAME_SIZE);
    for (size_t i = 0; i < entity_count(&source->rovers); i++) {
        if (!buffer_reserve(&self->members, sizeof(member)))
            return problem_out_of_memory(error);
        const member next = member_of(rover_at(source, i));
        buffer_append(&self->members, &next, sizeof next);
    }
    return session_view_take(&self->around.maps, source, LANE_MAPS, (viewed_rover){0}, error);
}

void roll_release(roll *self) {
    for (size_t i = 0; i < roll_count(self); i++)
        json_decref(roll_at(self, i)->path);
    buffer_release(&self->members);
    surroundings_release(&self->around);
}

void roll_note_troubles(roll *self, const buffer *troubles) {
    for (size_t i = 0; i < BUFFER_COUNT(trouble, troubles); i++) {
        const trouble *next = &BUFFER_ITEMS(const trouble, troubles)[i];
        member *troubled = roll_find_id(self, next->rover_id);
        if (!troubled)
            continue;
        troubled->stuck |= next->kind == TROUBLE_ENTRAPMENT;
        troubled->lost |= next->kind == TROUBLE_LOST;
        troubled->silent |= next->kind == TROUBLE_SILENT;
    }
}

member *roll_find(const roll *self, const char *name) {
    for (size_t i = 0; i < roll_count(self); i++)
        if (strcmp(roll_at(self, i)->name, name) == 0)
            return roll_at(self, i);
    return NULL;
}

member *roll_find_id(const roll *self, int64_t id) {
    for (size_t i = 0; i < roll_count(self); i++)
        if (roll_at(self, i)->id == id)
            return roll_at(self, i);
    return NULL;
}
