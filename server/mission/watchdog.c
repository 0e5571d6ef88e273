/* The only part of the mission that runs by the clock: it notices silent rovers, and has lanes that
 * failed try again. Silence cannot follow from the log, which does not know when nothing came. */
#include "server/base/clock.h"
#include "server/mission/registry.h"
#include "server/store/alerts.h"

#define ROUND (CAIRN_SECOND / 2)

typedef struct {
    rover *rover;
    int64_t id;
    cairn_time heard_at, patience;
} suspect;

typedef struct {
    buffer suspects;
    bool raised;
} roll_call;

static void check_rover(rover *self, cairn_time now, buffer *suspects) {
    for (int id = 0; id < LANE_COUNT; id++)
        lane_wake(&self->lanes[id]);
    const cairn_time patience = cairn_time_from_seconds(self->settings.rover.silent_after);
    if (patience == 0 || self->log.records == 0 || self->silence_noted == self->log.heard_at ||
        now - self->heard_steady < patience || !buffer_reserve(suspects, sizeof(suspect)))
        return;
    self->owners++;
    buffer_append(suspects, &(suspect){self, self->is.id, self->log.heard_at, patience},
                  sizeof(suspect));
}

/* Asks the store again, in the write: a batch may have come in meanwhile. */
static bool raise_alerts(database *db, void *context, problem *error) {
    roll_call *self = context;
    for (size_t i = 0; i < BUFFER_COUNT(suspect, &self->suspects); i++) {
        const suspect *next = &BUFFER_ITEMS(const suspect, &self->suspects)[i];
        log_summary log;
        alert_span open;
        if (!log_read_summary(db, next->id, &log, error) || log.heard_at != next->heard_at ||
            alerts_find_open(db, next->id, SILENT_ALERT, &open))
            continue;
        alerts_save(db, next->id, SILENT_ALERT,
                    &(alert_span){.t = log.last_t + next->patience, .cleared_t = CAIRN_NEVER});
        self->raised = true;
    }
    return true;
}

/* Called with the lock, which it gives up while it writes. */
static void report_silence(mission *self, roll_call *call) {
    problem ignored; /* The next round tries again. */
    pthread_mutex_unlock(&self->lock);
    const bool stored = store_write(self->storage, raise_alerts, call, &ignored);
    if (stored && call->raised)
        mission_alerts_changed(self);
    pthread_mutex_lock(&self->lock);
    for (size_t i = 0; i < BUFFER_COUNT(suspect, &call->suspects); i++) {
        const suspect *next = &BUFFER_ITEMS(const suspect, &call->suspects)[i];
        if (stored)
            next->rover->silence_noted = next->heard_at;
        rover_release(next->rover);
    }
}

void *watchdog_run(void *context) {
    mission *self = context;
    pthread_setname_np(pthread_self(), "watchdog");
    pthread_mutex_lock(&self->lock);
    while (!self->stopping) {
        const cairn_time now = clock_steady();
        roll_call call = {0};
        for (size_t s = 0; s < entity_count(&self->sessions); s++)
            for (size_t r = 0; r < entity_count(&session_at(self, s)->rovers); r++)
                check_rover(rover_at(session_at(self, s), r), now, &call.suspects);
        if (call.suspects.size > 0)
            report_silence(self, &call);
        buffer_release(&call.suspects);
        if (!self->stopping)
            clock_wait_until(&self->stopped, &self->lock, now + ROUND);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}
