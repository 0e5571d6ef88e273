#include "server/mission/estimates.h"

#include <stdlib.h>

#include "server/base/json.h"

static bool runs_in(const estimator *which, lane_id lane) {
    return which->home == lane || (which->also_lanes & LANE_BIT(lane));
}

/* Makes one estimator's state, in zeroed memory of its size. */
typedef bool state_maker(int id, void *state, void *source);

static estimates *make(const progress *at, state_maker *make_state, void *source) {
    estimates *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    atomic_init(&self->owners, 1);
    self->at = *at;
    for (int id = 0; id < ESTIMATOR_COUNT; id++) {
        if (!runs_in(estimators[id], at->lane))
            continue;
        self->states[id] = calloc(1, estimators[id]->size);
        if (!self->states[id] || !make_state(id, self->states[id], source)) {
            estimates_release(self);
            return NULL;
        }
    }
    return self;
}

static bool start_state(int id, void *state, void *source) {
    return estimators[id]->start(state, source);
}

estimates *estimates_start(lane_id lane, const settings *with) {
    progress at = {.lane = lane, .fingerprint = with->fingerprint, .t = CAIRN_DAWN};
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++)
        at.alarm_since[alarm] = CAIRN_NEVER;
    return make(&at, start_state, (void *)with);
}

static bool copy_state(int id, void *state, void *source) {
    memcpy(state, ((const estimates *)source)->states[id], estimators[id]->size);
    return !estimators[id]->unshare || estimators[id]->unshare(state);
}

estimates *estimates_copy(const estimates *source) {
    return make(&source->at, copy_state, (void *)source);
}

/* Each state is saved as the size of what it owns, its own bytes, and what it owns. */
void estimates_save(const estimates *self, buffer *out) {
    buffer_append(out, &self->at, sizeof self->at);
    for (int id = 0; id < ESTIMATOR_COUNT; id++) {
        if (!self->states[id])
            continue;
        size_t owned = 0;
        const size_t start = out->size;
        buffer_append(out, &owned, sizeof owned);
        buffer_append(out, self->states[id], estimators[id]->size);
        if (estimators[id]->save)
            estimators[id]->save(self->states[id], out);
        if (out->failed)
            return;
        owned = out->size - start - sizeof owned - estimators[id]->size;
        memcpy(out->data + start, &owned, sizeof owned);
    }
}

static bool take_bytes(span *rest, void *out, size_t size) {
    if (rest->length < size)
        return false;
    memcpy(out, rest->start, size);
    *rest = (span){rest->start + size, rest->length - size};
    return true;
}

static bool load_state(int id, void *state, void *source) {
    span *rest = source;
    size_t size;
    if (!take_bytes(rest, &size, sizeof size) || size > rest->length ||
        rest->length - size < estimators[id]->size)
        return false;
    take_bytes(rest, state, estimators[id]->size);
    const span owned = {rest->start, size};
    *rest = (span){rest->start + size, rest->length - size};
    return !estimators[id]->load || estimators[id]->load(state, owned);
}

estimates *estimates_load(span saved) {
    progress at;
    const size_t size = saved.length;
    if (!take_bytes(&saved, &at, sizeof at) || at.lane >= LANE_COUNT)
        return NULL;
    at.saved_size = size;
    return make(&at, load_state, &saved);
}

estimates *estimates_share(estimates *self) {
    if (self)
        atomic_fetch_add(&self->owners, 1);
    return self;
}

void estimates_release(estimates *self) {
    if (!self || atomic_fetch_sub(&self->owners, 1) > 1)
        return;
    for (int id = 0; id < ESTIMATOR_COUNT; id++) {
        if (self->states[id] && estimators[id]->release)
            estimators[id]->release(self->states[id]);
        free(self->states[id]);
    }
    free(self);
}

bool estimates_step(estimates *self, const settings *with, const instant *now, problem *error) {
    const step_context context = {now, with, self->states};
    unsigned alarms = 0;
    for (int id = 0; id < ESTIMATOR_COUNT; id++) {
        if (!self->states[id])
            continue;
        if (!estimators[id]->step(self->states[id], &context))
            return problem_out_of_memory(error);
        if (estimators[id]->alarms && self->at.lane == estimators[id]->home)
            alarms |= estimators[id]->alarms(self->states[id]);
    }
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++) {
        cairn_time *since = &self->at.alarm_since[alarm];
        *since = alarms & ALARM_BIT(alarm) ? cairn_time_earlier(*since, now->t) : CAIRN_NEVER;
    }
    self->at.t = now->t;
    self->at.records += (int64_t)now->count;
    return true;
}

bool estimates_finish(estimates *self, const settings *with, problem *error) {
    for (int id = 0; id < ESTIMATOR_COUNT; id++)
        if (self->states[id] && estimators[id]->finish &&
            !estimators[id]->finish(self->states[id], with, self->at.t))
            return problem_out_of_memory(error);
    return true;
}

void estimates_report(estimates *const shown[LANE_COUNT], json_t *state) {
    json_object_set_new(state, "t",
                        json_time(shown[LANE_MOTION] ? shown[LANE_MOTION]->at.t : CAIRN_DAWN));
    for (int id = 0; id < ESTIMATOR_COUNT; id++) {
        const estimates *home = shown[estimators[id]->home];
        if (estimators[id]->report)
            estimators[id]->report(home ? home->states[id] : NULL, state);
    }
}
