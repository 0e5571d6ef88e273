/* Starting and stopping the mission, and what it counts. */
#include <sched.h>
#include <stdlib.h>

#include "server/mission/registry.h"

/* Sessions that may solve sonar or fields at once, since a solve can take 200 MB. */
enum { SOLVING_PLACES = 4 };

static size_t usable_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

static bool start(mission *self, problem *error) {
    for (int id = 0; id < LANE_COUNT; id++) {
        self->saved[id] = checkpoints_open(self->storage, lanes[id].name);
        self->crews[id] = workers_create(lanes[id].name, usable_cores(), lanes[id].niceness);
        if (!self->crews[id])
            return problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
    }
    self->rescuers = workers_create("rescue", usable_cores(), lanes[LANE_NETWORK].niceness);
    self->wakers = workers_create("waking", usable_cores(), 0);
    if (!self->rescuers || !self->wakers)
        return problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
    self->networks = library_open(self->storage);
    self->routes = route_shelf_open(self->storage);
    if (!self->networks || !self->routes)
        return problem_out_of_memory(error);
    if (!mission_load(self, error))
        return false;
    self->has_watchdog = pthread_create(&self->watchdog, NULL, watchdog_run, self) == 0;
    self->has_sleep_keeper = pthread_create(&self->sleep_keeper, NULL, sleep_keeper_run, self) == 0;
    return (self->has_watchdog && self->has_sleep_keeper) ||
           problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
}

mission *mission_open(store *storage, cairn_time sleep_after, problem *error) {
    mission *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->storage = storage;
    self->sleep_after = sleep_after;
    turnstile_init(&self->solving, SOLVING_PLACES, SIZE_MAX);
    pthread_mutex_init(&self->attaching, NULL);
    pthread_mutex_init(&self->charting, NULL);
    pthread_mutex_init(&self->editing, NULL);
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->progressed, NULL);
    pthread_cond_init(&self->stopped, NULL);
    if (start(self, error))
        return self;
    mission_close(self);
    return NULL;
}

void mission_interrupt(mission *self) {
    pthread_mutex_lock(&self->lock);
    self->stopping = true;
    pthread_cond_broadcast(&self->progressed);
    pthread_cond_broadcast(&self->stopped);
    pthread_mutex_unlock(&self->lock);
}

void mission_close(mission *self) {
    if (!self)
        return;
    mission_interrupt(self);
    if (self->has_watchdog)
        pthread_join(self->watchdog, NULL);
    if (self->has_sleep_keeper)
        pthread_join(self->sleep_keeper, NULL);
    workers_destroy(self->wakers);
    workers_destroy(self->rescuers);
    for (int id = 0; id < LANE_COUNT; id++) {
        workers_destroy(self->crews[id]);
        checkpoints_close(self->saved[id]);
    }
    while (entity_count(&self->sessions) > 0)
        registry_remove_session(self, session_at(self, entity_count(&self->sessions) - 1));
    buffer_release(&self->sessions);
    recollections_release(&self->recalled);
    digest_shelf_release(&self->digests);
    library_close(self->networks);
    route_shelf_close(self->routes);
    pthread_cond_destroy(&self->stopped);
    pthread_cond_destroy(&self->progressed);
    pthread_mutex_destroy(&self->lock);
    pthread_mutex_destroy(&self->editing);
    pthread_mutex_destroy(&self->charting);
    pthread_mutex_destroy(&self->attaching);
    turnstile_release(&self->solving);
    free(self);
}

void mission_on_alert(mission *self, void (*notify)(void *context), void *context) {
    pthread_mutex_lock(&self->lock);
    self->notify = notify;
    self->notify_context = context;
    pthread_mutex_unlock(&self->lock);
}

void mission_alerts_changed(mission *self) {
    pthread_mutex_lock(&self->lock);
    self->alert_changes++;
    if (self->notify)
        self->notify(self->notify_context);
    pthread_mutex_unlock(&self->lock);
}

uint64_t mission_alert_changes(mission *self) {
    pthread_mutex_lock(&self->lock);
    const uint64_t changes = self->alert_changes;
    pthread_mutex_unlock(&self->lock);
    return changes;
}

static void count_session(const session *counted, mission_totals *totals) {
    const bool asleep = counted->sleep.stage == SESSION_ASLEEP;
    totals->sessions++;
    totals->sessions_awake += !asleep;
    for (size_t r = 0; r < entity_count(&counted->rovers); r++) {
        const rover *next = rover_at(counted, r);
        totals->rovers++;
        totals->records_stored += (uint64_t)next->log.records;
        if (!asleep || counted->sleep.behind)
            totals->records_pending += (uint64_t)rover_pending(next);
    }
}

mission_totals mission_count(mission *self) {
    pthread_mutex_lock(&self->lock);
    mission_totals totals = self->totals;
    for (size_t s = 0; s < entity_count(&self->sessions); s++)
        count_session(session_at(self, s), &totals);
    pthread_mutex_unlock(&self->lock);
    return totals;
}
