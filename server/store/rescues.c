#include "server/store/rescues.h"

#include "server/base/clock.h"

const char *const rescue_step_names[] = {"waiting",   "proposed", "approaching", "extricating",
                                         "trying",    "rescued",  "freed",       "withdrawn",
                                         "cancelled", "failed",   "relieved",    NULL};

static rescue_step step_in(sqlite3_stmt *query, int column) {
    const int step =
        text_choice(rescue_step_names, (const char *)sqlite3_column_text(query, column));
    return step < 0 ? RESCUE_CANCELLED : (rescue_step)step;
}

void rescues_troubles(database *db, int64_t session, buffer *found) {
    static const char *const kinds[] = {"entrapment", "lost", "silent", NULL};
    sqlite3_stmt *query =
        sql_query(db,
                  "SELECT alerts.id, rover_id, kind, rescues.id IS NOT NULL"
                  " FROM rovers CROSS JOIN alerts ON rover_id = rovers.id"
                  " LEFT JOIN rescues ON alert_id = alerts.id WHERE rovers.session_id = ?"
                  " AND kind IN ('entrapment', 'lost', 'silent') AND cleared_t IS NULL"
                  " ORDER BY alerts.id",
                  SQL_ARGS(sql_int(session)));
    while (sql_row(db, query)) {
        const trouble next = {
            .alert_id = sqlite3_column_int64(query, 0),
            .rover_id = sqlite3_column_int64(query, 1),
            .kind = (trouble_kind)text_choice(kinds, (const char *)sqlite3_column_text(query, 2)),
            .has_rescue = sqlite3_column_int(query, 3)};
        buffer_append(found, &next, sizeof next);
    }
}

void rescues_start(database *db, int64_t alert_id) {
    sql_run(db,
            "INSERT INTO rescues"
            " (session_id, alert_id, phase, reason, rescuer_task, command_id, started_at)"
            " SELECT session_id, id, 'waiting', '', 0, 0, ? FROM alerts WHERE id = ?",
            SQL_ARGS(sql_time(clock_wall()), sql_int(alert_id)));
}

void rescues_save(database *db, const stored_rescue *changed) {
    sql_run(db,
            "UPDATE rescues SET phase = ?, reason = ?, rescuer = ?, rescuer_task = ?,"
            " command_id = ?, ended_at = ? WHERE id = ?",
            SQL_ARGS(sql_text(rescue_step_names[changed->phase]), sql_text(changed->reason),
                     sql_text_or_null(changed->rescuer), sql_int(changed->rescuer_task),
                     sql_int(changed->command_id), sql_time(changed->ended_at),
                     sql_int(changed->id)));
}

void rescues_add_event(database *db, int64_t id, const rescue_event *event) {
    sql_run(db,
            "INSERT INTO rescue_events (rescue_id, kind, rescuer, actor, at, detail)"
            " SELECT id, ?, ?, ?, ?, ? FROM rescues WHERE id = ?",
            SQL_ARGS(sql_text(rescue_step_names[event->kind]), sql_text_or_null(event->rescuer),
                     sql_text_or_null(event->by), sql_time(event->at), sql_text(event->detail),
                     sql_int(id)));
}

#define SELECT_RESCUES                                                                             \
    "SELECT rescues.id, phase, reason, rescuer, rescuer_task, command_id, started_at, ended_at,"   \
    " alert_id, name, cleared_t IS NULL, withdrawn"                                                \
    " FROM rescues JOIN alerts ON alerts.id = alert_id JOIN rovers ON rovers.id = rover_id"

static void append_rescues(database *db, sqlite3_stmt *query, buffer *found) {
    while (sql_row(db, query)) {
        stored_rescue next = {.id = sqlite3_column_int64(query, 0),
                              .phase = step_in(query, 1),
                              .rescuer_task = sqlite3_column_int64(query, 4),
                              .command_id = sqlite3_column_int64(query, 5),
                              .started_at = sqlite3_column_int64(query, 6),
                              .ended_at = sql_column_or(query, 7, CAIRN_NEVER),
                              .alert_id = sqlite3_column_int64(query, 8),
                              .entrapped = sqlite3_column_int(query, 10),
                              .withdrawn = sqlite3_column_int(query, 11)};
        span_copy(sql_column_bytes(query, 2), next.reason, sizeof next.reason);
        span_copy(sql_column_bytes(query, 3), next.rescuer, sizeof next.rescuer);
        span_copy(sql_column_bytes(query, 9), next.rover, sizeof next.rover);
        buffer_append(found, &next, sizeof next);
    }
}

/* Each part has an index, so a session's past costs nothing. */
void rescues_current(database *db, int64_t session, buffer *found) {
    append_rescues(
        db,
        sql_query(db,
                  SELECT_RESCUES
                  " WHERE rescues.id IN ("
                  "SELECT id FROM rescues WHERE session_id = ?1 AND ended_at IS NULL"
                  " UNION SELECT * FROM (SELECT id FROM rescues WHERE session_id = ?1"
                  " AND ended_at IS NOT NULL ORDER BY ended_at DESC LIMIT 5)"
                  " UNION SELECT rescues.id FROM rovers CROSS JOIN alerts ON rover_id = rovers.id"
                  " CROSS JOIN rescues ON alert_id = alerts.id WHERE rovers.session_id = ?1"
                  " AND kind = 'entrapment' AND cleared_t IS NULL) ORDER BY rescues.id",
                  SQL_ARGS(sql_int(session))),
        found);
}

void rescues_before(database *db, int64_t session, int64_t id, int64_t limit, buffer *found) {
    append_rescues(db,
                   sql_query(db,
                             SELECT_RESCUES " WHERE rescues.session_id = ?1 AND rescues.id < ?2"
                                            " ORDER BY rescues.id DESC LIMIT ?3",
                             SQL_ARGS(sql_int(session), sql_int(id), sql_int(limit))),
                   found);
}

void rescues_history(database *db, int64_t id, buffer *found) {
    sqlite3_stmt *query =
        sql_query(db,
                  "SELECT kind, rescuer, actor, at, detail FROM rescue_events WHERE rescue_id = ?1"
                  " AND (kind = 'failed' OR id IN (SELECT id FROM rescue_events"
                  " WHERE rescue_id = ?1 ORDER BY id DESC LIMIT 100)) ORDER BY id",
                  SQL_ARGS(sql_int(id)));
    while (sql_row(db, query)) {
        rescue_event next = {.kind = step_in(query, 0), .at = sqlite3_column_int64(query, 3)};
        span_copy(sql_column_bytes(query, 1), next.rescuer, sizeof next.rescuer);
        span_copy(sql_column_bytes(query, 2), next.by, sizeof next.by);
        span_copy(sql_column_bytes(query, 4), next.detail, sizeof next.detail);
        buffer_append(found, &next, sizeof next);
    }
}
