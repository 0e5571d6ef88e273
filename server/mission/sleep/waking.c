/* Bringing a session's estimates back into memory. */
#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/message.h"
#include "server/mission/registry.h"

/* Past this a reader is shown what there is so far, with the rest as `pending`. */
#define PATIENCE (20 * CAIRN_SECOND)

typedef struct {
    job work;
    mission *mission;
    entity session; /* Only its id and name, since it may be removed meanwhile. */
    bool prior_stowed;
} awakening;

bool session_is_running(const session *self) {
    return self->sleep.stage >= SESSION_RESTORING;
}

static bool has_starting_lane(const session *self) {
    for (size_t r = 0; r < entity_count(&self->rovers); r++)
        for (int id = 0; id < LANE_COUNT; id++)
            if (lane_is_starting(&rover_at(self, r)->lanes[id]))
                return true;
    return false;
}

bool session_is_awake(session *self) {
    if (self->sleep.stage == SESSION_RESTORING && !has_starting_lane(self))
        self->sleep.stage = SESSION_AWAKE;
    return self->sleep.stage == SESSION_AWAKE;
}

static void restore_prior(mission *station, const char *name) {
    problem error;
    pthread_mutex_lock(&station->charting);
    if (!mission_restore_prior(station, name, &error))
        message("session \"%s\": %s", name, error.detail);
    pthread_mutex_unlock(&station->charting);
}

static void start_lanes(session *self) {
    self->sleep.stage = SESSION_RESTORING;
    for (size_t r = 0; r < entity_count(&self->rovers); r++)
        for (int id = 0; id < LANE_COUNT; id++)
            lane_wake(&rover_at(self, r)->lanes[id]);
}

/* The desk goes before the lanes, so that no rescuer is guided to its own goal, or anyone through a
 * hazard. A round that fails is tried again, as at any other time. */
static void wake(void *context) {
    awakening *self = context;
    mission *station = self->mission;
    problem ignored;
    if (self->prior_stowed)
        restore_prior(station, self->session.name);
    desk_run(station, self->session.name, NULL, &ignored);
    pthread_mutex_lock(&station->lock);
    session *woken = registry_session(station, self->session.name, &ignored);
    if (woken && woken->is.id == self->session.id)
        start_lanes(woken);
    pthread_mutex_unlock(&station->lock);
    pthread_cond_broadcast(&station->progressed);
    free(self);
}

void session_rouse(mission *station, session *self) {
    if (self->sleep.stage != SESSION_ASLEEP || station->stopping)
        return;
    awakening *order = malloc(sizeof *order);
    if (order)
        *order = (awakening){
            {.run = wake, .context = order}, station, self->is, self->sleep.prior_stowed};
    /* The keeper tries again for one that is behind. */
    self->sleep.behind = !order || !workers_submit(station->wakers, &order->work);
    if (self->sleep.behind)
        free(order);
    else
        self->sleep.stage = SESSION_WAKING;
}

void session_use(mission *station, session *self) {
    if (self->sleep.stage == SESSION_LOADING)
        return;
    self->sleep.used_at = clock_steady();
    session_rouse(station, self);
}

static bool await_progress(mission *station, cairn_time deadline) {
    if (station->stopping || station->settling >= WAITER_LIMIT)
        return false;
    station->settling++;
    const bool in_time = clock_wait_until(&station->progressed, &station->lock, deadline);
    station->settling--;
    return in_time;
}

session *awake_session(mission *station, const char *name, problem *error) {
    const cairn_time deadline = clock_steady() + PATIENCE;
    for (bool patient = true;; patient = await_progress(station, deadline)) {
        session *found = registry_session(station, name, error);
        if (!found)
            return NULL;
        session_use(station, found);
        if (session_is_awake(found) || (!patient && session_is_running(found)))
            return found;
        if (!patient) {
            problem_set(error, PROBLEM_UNAVAILABLE, "session \"%s\" is still being loaded", name);
            return NULL;
        }
    }
}

rover *awake_rover(mission *station, address who, problem *error) {
    return registry_rover(station, who, error) && awake_session(station, who.session, error)
               ? registry_rover(station, who, error)
               : NULL;
}

bool mission_wake(mission *self, const char *session_name, problem *error) {
    pthread_mutex_lock(&self->lock);
    const bool woken = awake_session(self, session_name, error) != NULL;
    pthread_mutex_unlock(&self->lock);
    return woken;
}
