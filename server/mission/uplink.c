/* Takes a batch into the log, and tells the lanes. */
#include "server/mission/registry.h"
#include "server/store/alerts.h"

/* Records awaiting inference, for one rover, beyond which it is asked to wait. */
#define BACKLOG_LIMIT 2000000

enum { ATTEMPT_LIMIT = 4 };

typedef struct {
    int64_t rover;
    const batch *records;
    log_summary log;
    size_t accepted;
    bool ended_silence;
} arrival;

static bool store_arrival(database *db, void *context, problem *error) {
    arrival *self = context;
    if (!log_append(db, self->rover, self->records, &self->log, &self->accepted, error))
        return false;
    alert_span silence;
    self->ended_silence = alerts_find_open(db, self->rover, SILENT_ALERT, &silence);
    if (self->ended_silence) {
        silence.cleared_t = cairn_time_later(silence.t, self->log.last_t);
        alerts_save(db, self->rover, SILENT_ALERT, &silence);
    }
    return true;
}

/* Only a lane that works and is merely behind holds a rover up: a broken one must not lose data. */
static bool is_backlogged(const rover *sender) {
    for (int id = 0; id < LANE_COUNT; id++) {
        const lane *next = &sender->lanes[id];
        /* One that shows nothing yet is restoring a checkpoint, and is not known to be behind. */
        if (next->busy && next->failure.kind == PROBLEM_NONE && next->shown &&
            sender->log.records - next->shown->at.records > BACKLOG_LIMIT)
            return true;
    }
    return false;
}

static bool admit(mission *self, address who, int64_t *id, problem *error) {
    pthread_mutex_lock(&self->lock);
    const rover *sender = registry_rover(self, who, error);
    const bool admitted =
        sender &&
        (!is_backlogged(sender) ||
         problem_set(
             error, PROBLEM_TOO_MANY,
             "over %d of this rover's records await inference; send the batch again shortly",
             BACKLOG_LIMIT));
    *id = sender ? sender->is.id : 0;
    pthread_mutex_unlock(&self->lock);
    return admitted;
}

static void note_arrival(mission *self, address who, const arrival *stored) {
    problem ignored;
    pthread_mutex_lock(&self->lock);
    self->totals.records_accepted += stored->accepted;
    self->totals.records_duplicate += stored->records->count - stored->accepted;
    rover *sender = registry_rover(self, who, &ignored);
    if (sender && sender->is.id == stored->rover) {
        const size_t known = sender->channels.size;
        for (size_t i = 0; i < BUFFER_COUNT(channel, &stored->records->channels); i++) {
            const channel *next = &BUFFER_ITEMS(const channel, &stored->records->channels)[i];
            channels_add(&sender->channels, next->member, next->name, &ignored);
        }
        if (sender->channels.size != known)
            sender->session->roster_changed = ++self->changes;
        registry_update_log(sender, &stored->log);
    }
    pthread_mutex_unlock(&self->lock);
}

static bool store_for_rover(mission *self, address who, arrival *next, problem *error) {
    return admit(self, who, &next->rover, error) &&
           store_write(self->storage, store_arrival, next, error);
}

bool mission_uplink(mission *self, address who, const batch *records, size_t *accepted,
                    problem *error) {
    arrival next = {.records = records};
    /* The rover is new, or a delete has overtaken the batch, which then starts it anew. */
    for (int attempt = 1; !store_for_rover(self, who, &next, error); attempt++)
        if (error->kind != PROBLEM_NOT_FOUND || attempt == ATTEMPT_LIMIT ||
            !log_check_batch(records, error) || !mission_ensure_rover(self, who, error))
            return false;
    note_arrival(self, who, &next);
    if (next.ended_silence)
        mission_alerts_changed(self);
    *accepted = next.accepted;
    return true;
}
