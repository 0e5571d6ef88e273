/* The only part of the mission that runs by the clock: it notices silent rovers and commands that
 * have expired, keeps open rescues going, and has lanes that failed try again. Silence cannot
 * follow from the log, which does not know when nothing came. */
#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/mission/commands/commands.h"
#include "server/mission/registry.h"
#include "server/store/alerts.h"
#include "server/store/evidence.h"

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

static void raise_alert(database *db, const suspect *silent, const log_summary *log) {
    const int64_t id =
        alerts_save(db, silent->id, SILENT_ALERT,
                    &(alert_span){.t = log->last_t + silent->patience, .cleared_t = CAIRN_NEVER});
    json_t *facts = json_pack("{s:o, s:o}", "heard_at", json_time(log->heard_at), "silent_after",
                              json_time(silent->patience));
    buffer text = {0};
    json_write(&text, facts);
    if (!text.failed)
        evidence_save(db, id, buffer_span(&text));
    buffer_release(&text);
    json_decref(facts);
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
        raise_alert(db, next, &log);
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

typedef struct {
    char session[NAME_SIZE], rover[NAME_SIZE];
} overdue;

static void check_mail(const rover *self, buffer *late) {
    if (!self->mail.unanswered || self->mail.next_expiry > clock_wall())
        return;
    overdue names;
    memcpy(names.session, self->session->is.name, NAME_SIZE);
    memcpy(names.rover, self->is.name, NAME_SIZE);
    buffer_append(late, &names, sizeof names);
}

/* Called with the lock, which it gives up while it writes. */
static void expire_commands(mission *self, const buffer *late) {
    pthread_mutex_unlock(&self->lock);
    for (size_t i = 0; i < BUFFER_COUNT(overdue, late); i++) {
        const overdue *names = &BUFFER_ITEMS(const overdue, late)[i];
        mission_expire_commands(self, (address){names->session, names->rover});
    }
    pthread_mutex_lock(&self->lock);
}

static void go_round(mission *self, cairn_time now) {
    roll_call call = {0};
    buffer late = {0};
    for (size_t s = 0; s < entity_count(&self->sessions); s++) {
        const session *next = session_at(self, s);
        for (size_t r = 0; r < entity_count(&next->rovers); r++) {
            check_rover(rover_at(next, r), now, &call.suspects);
            check_mail(rover_at(next, r), &late);
        }
        desk_nudge(next->desk);
    }
    if (call.suspects.size > 0)
        report_silence(self, &call);
    if (late.size > 0)
        expire_commands(self, &late);
    buffer_release(&call.suspects);
    buffer_release(&late);
}

void *watchdog_run(void *context) {
    mission *self = context;
    pthread_setname_np(pthread_self(), "watchdog");
    pthread_mutex_lock(&self->lock);
    while (!self->stopping) {
        const cairn_time now = clock_steady();
        go_round(self, now);
        if (!self->stopping)
            clock_wait_until(&self->stopped, &self->lock, now + ROUND);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}
