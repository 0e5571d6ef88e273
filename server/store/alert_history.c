#include "server/store/alert_history.h"

#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/store/webhook.h"

json_t *alert_event_json(const alert_event *event) {
    return json_pack("{s:s, s:s?, s:o, s:s}", "event", event->kind, "by", event->by, "at",
                     json_time(event->at), "comment", event->comment);
}

static const char *text_in_row(sqlite3_stmt *query, int column) {
    return (const char *)sqlite3_column_text(query, column);
}

static void announce(database *db, int64_t session, int64_t id, const alert_event *event) {
    webhook hook;
    alert changed;
    if (!webhook_read(db, &hook) || !alerts_find(db, session, id, &changed) ||
        alert_severity_of(changed.kind) < hook.severity)
        return;
    sqlite3_stmt *name =
        sql_query(db, "SELECT name FROM sessions WHERE id = ?", SQL_ARGS(sql_int(session)));
    if (sql_row(db, name))
        webhook_queue(db, event, text_in_row(name, 0), &changed);
    sqlite3_reset(name);
}

void alert_history_add(database *db, int64_t session, int64_t id, const alert_event *event) {
    sql_run(db,
            "INSERT INTO alert_events (alert_id, kind, actor, at, comment) VALUES (?, ?, ?, ?, ?)",
            SQL_ARGS(sql_int(id), sql_text(event->kind), sql_text_or_null(event->by),
                     sql_time(event->at), sql_text(event->comment)));
    announce(db, session, id, event);
}

void alert_history_note(database *db, int64_t session, int64_t id, const char *kind) {
    alert_history_add(db, session, id, &(alert_event){kind, NULL, "", clock_wall()});
}

bool alert_history_read(database *db, int64_t id, json_t *events) {
    sqlite3_stmt *query = sql_query(
        db, "SELECT kind, actor, comment, at FROM alert_events WHERE alert_id = ? ORDER BY id",
        SQL_ARGS(sql_int(id)));
    while (sql_row(db, query)) {
        const alert_event event = {text_in_row(query, 0), text_in_row(query, 1),
                                   text_in_row(query, 2), sqlite3_column_int64(query, 3)};
        if (json_array_append_new(events, alert_event_json(&event)) != 0)
            return false;
    }
    return true;
}
