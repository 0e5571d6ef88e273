/* The live WebSocket of a session.
 *
 * Nothing is queued for a client. It has a cursor, and each poll tells it what has changed since;
 * so one that lags skips states that are already stale, but never an alert. */
#include <stdlib.h>

#include "server/api/handlers.h"
#include "server/base/clock.h"
#include "server/base/json.h"

enum { SNAPSHOT_ALERTS = 500, ALERTS_AT_ONCE = 100 };

#define STATE_INTERVAL (CAIRN_SECOND * 9 / 100)
#define HEARTBEAT_INTERVAL (2 * CAIRN_SECOND)
#define RECHECK_INTERVAL (CAIRN_SECOND / 2) /* Of the credential. */

typedef struct {
    api *api;
    char session[NAME_SIZE];
    credential credential;
    watch_cursor cursor;
    uint64_t alert_changes; /* The mission's, when the alerts were last read to their end. */
    int64_t alert_revision;
    cairn_time states_at, heartbeat_at, checked_at;
    bool introduced;
    buffer alerts;
} watcher;

static void send_message(buffer *messages, json_t *message) {
    json_write(messages, message);
    buffer_put(messages, '\n');
    json_decref(message);
}

static bool read_alerts(database *db, void *context, problem *error) {
    watcher *self = context;
    const int64_t session = self->cursor.session_id;
    if (self->introduced) {
        alerts_select(db, session, ALERTS_AFTER_REVISION, self->alert_revision, ALERTS_AT_ONCE,
                      &self->alerts);
    } else {
        alerts_select(db, session, ALERTS_CURRENT, 0, SNAPSHOT_ALERTS, &self->alerts);
        self->alert_revision = alerts_revision(db, session);
    }
    return buffer_ok(&self->alerts, error);
}

/* The first two messages become the snapshot, with the alerts added. */
static bool send_snapshot(watcher *self, buffer *messages, problem *error) {
    json_t *changes = json_array(), *alerts = json_array();
    self->alert_changes = mission_alert_changes(self->api->mission);
    self->introduced =
        mission_changes(self->api->mission, self->session, &self->cursor, changes, error) &&
        store_read(self->api->storage, read_alerts, self, error);
    for (size_t i = 0; i < BUFFER_COUNT(alert, &self->alerts); i++)
        json_array_append_new(alerts, alert_json(&BUFFER_ITEMS(const alert, &self->alerts)[i]));
    const json_t *roster = json_array_get(changes, 0), *desk = json_array_get(changes, 1);
    if (self->introduced)
        send_message(messages, json_pack("{s:s, s:o, s:O, s:O, s:O, s:O, s:O}", "type", "snapshot",
                                         "now", json_time(clock_wall()), "session",
                                         json_object_get(roster, "session"), "rovers",
                                         json_object_get(roster, "rovers"), "alerts", alerts,
                                         "rescues", json_object_get(desk, "rescues"), "hazards",
                                         json_object_get(desk, "hazards")));
    json_decref(changes);
    json_decref(alerts);
    return self->introduced;
}

static bool send_states(watcher *self, buffer *messages, problem *error) {
    json_t *changes = json_array();
    const bool exists =
        mission_changes(self->api->mission, self->session, &self->cursor, changes, error);
    for (size_t i = 0; i < json_array_size(changes); i++)
        send_message(messages, json_incref(json_array_get(changes, i)));
    json_decref(changes);
    return exists;
}

static bool send_alerts(watcher *self, buffer *messages, problem *error) {
    const uint64_t changes = mission_alert_changes(self->api->mission);
    if (changes == self->alert_changes)
        return true;
    if (!store_read(self->api->storage, read_alerts, self, error))
        return false;
    const size_t count = BUFFER_COUNT(alert, &self->alerts);
    /* A client must know a rover before it hears its alert. */
    if (count > 0 && !send_states(self, messages, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        const alert *next = &BUFFER_ITEMS(const alert, &self->alerts)[i];
        send_message(messages, json_pack("{s:s, s:o}", "type", "alert", "alert", alert_json(next)));
        self->alert_revision = next->revision;
    }
    if (count < ALERTS_AT_ONCE)
        self->alert_changes = changes;
    return true;
}

static bool is_due(cairn_time *last, cairn_time interval, cairn_time now) {
    const bool due = now - *last >= interval;
    if (due)
        *last = now;
    return due;
}

static bool send_news(watcher *self, buffer *messages, problem *error) {
    const cairn_time now = clock_steady();
    token caller;
    if (is_due(&self->checked_at, RECHECK_INTERVAL, now) &&
        !gate_identify(&self->api->gate, &self->credential, &caller, error))
        return false;
    if (!self->introduced)
        return send_snapshot(self, messages, error);
    if (is_due(&self->heartbeat_at, HEARTBEAT_INTERVAL, now))
        send_message(messages,
                     json_pack("{s:s, s:o}", "type", "heartbeat", "now", json_time(clock_wall())));
    return send_alerts(self, messages, error) &&
           (!is_due(&self->states_at, STATE_INTERVAL, now) || send_states(self, messages, error));
}

static bool poll_feed(void *state, buffer *messages) {
    watcher *self = state;
    problem error;
    const bool going_on = send_news(self, messages, &error);
    buffer_release(&self->alerts);
    if (!going_on)
        send_message(messages, json_pack("{s:s, s:i, s:s}", "type", "end", "status",
                                         (int)error.kind, "detail", error.detail));
    return going_on;
}

bool live_get(call *self, problem *error) {
    if (!mission_wake(self->api->mission, self->who.session, error) ||
        !http_check_upgrade(self->request, error))
        return false;
    watcher *fresh = malloc(sizeof *fresh);
    if (!fresh)
        return problem_out_of_memory(error);
    *fresh =
        (watcher){.api = self->api, .credential = self->credential, .heartbeat_at = clock_steady()};
    text_format(fresh->session, sizeof fresh->session, "%s", self->who.session);
    self->response->feed = (http_feed){poll_feed, free, fresh};
    return true;
}
