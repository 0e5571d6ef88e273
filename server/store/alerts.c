#include "server/store/alerts.h"

#include "server/base/clock.h"

#define SELECT_ALERTS                                                                              \
    "SELECT alerts.id, alerts.revision, kind, name, t, cleared_t, withdrawn, raised_at,"           \
    " acknowledged_at, acknowledged_by, comment, subject"                                          \
    " FROM alerts JOIN rovers ON rovers.id = rover_id WHERE alerts.session_id = ?1"

static int64_t next_revision(database *db, int64_t session) {
    return sql_number(db,
                      "UPDATE sessions SET alert_revision = alert_revision + 1 WHERE id = ?"
                      " RETURNING alert_revision",
                      SQL_ARGS(sql_int(session)), 0);
}

int64_t alerts_save(database *db, int64_t rover, const char *kind, const alert_span *span_of_time) {
    const int64_t session =
        sql_number(db, "SELECT session_id FROM rovers WHERE id = ?", SQL_ARGS(sql_int(rover)), 0);
    if (session == 0)
        return 0;
    const sql_value revision = sql_int(next_revision(db, session));
    const sql_value t = sql_int(span_of_time->t), cleared_t = sql_time(span_of_time->cleared_t);
    if (span_of_time->id)
        sql_run(db,
                "UPDATE alerts SET revision = ?, t = ?, cleared_t = ?, withdrawn = ? WHERE id = ?",
                SQL_ARGS(revision, t, cleared_t, sql_int(span_of_time->withdrawn),
                         sql_int(span_of_time->id)));
    else
        sql_run(db,
                "INSERT INTO alerts (session_id, rover_id, revision, kind, t, cleared_t, raised_at,"
                " subject) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                SQL_ARGS(sql_int(session), sql_int(rover), revision, sql_text(kind), t, cleared_t,
                         sql_time(clock_wall()), sql_text_or_null(span_of_time->subject)));
    return span_of_time->id ? span_of_time->id : sqlite3_last_insert_rowid(sql_handle(db));
}

static alert_span span_in_row(sqlite3_stmt *query) {
    return (alert_span){sqlite3_column_int64(query, 0), sqlite3_column_int64(query, 1),
                        sql_column_or(query, 2, CAIRN_NEVER), sqlite3_column_int(query, 3), NULL};
}

void alerts_touching(database *db, int64_t rover, const char *kind, const char *subject,
                     cairn_time from, cairn_time to, buffer *spans) {
    sqlite3_stmt *query =
        sql_query(db,
                  "SELECT id, t, cleared_t, withdrawn FROM alerts"
                  " WHERE rover_id = ?1 AND kind = ?2 AND cleared_t IS NULL AND t <= ?4"
                  " AND subject IS ?5 UNION ALL SELECT id, t, cleared_t, withdrawn FROM alerts"
                  " WHERE rover_id = ?1 AND kind = ?2 AND cleared_t >= ?3 AND t <= ?4"
                  " AND subject IS ?5",
                  SQL_ARGS(sql_int(rover), sql_text(kind), sql_int(from), sql_int(to),
                           sql_text_or_null(subject)));
    while (sql_row(db, query)) {
        const alert_span found = span_in_row(query);
        buffer_append(spans, &found, sizeof found);
    }
}

void alerts_of_other_subjects(database *db, int64_t rover, const char *kind,
                              const char *const *subjects, size_t count, buffer *spans) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT id, t, cleared_t, withdrawn, subject FROM alerts"
                                    " WHERE rover_id = ? AND kind = ? AND NOT withdrawn",
                                    SQL_ARGS(sql_int(rover), sql_text(kind)));
    while (sql_row(db, query)) {
        const alert_span found = span_in_row(query);
        size_t i = 0;
        while (i < count && !span_is(sql_column_bytes(query, 4), subjects[i]))
            i++;
        if (i == count)
            buffer_append(spans, &found, sizeof found);
    }
}

bool alerts_find_open(database *db, int64_t rover, const char *kind, alert_span *found) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT id, t, cleared_t, withdrawn FROM alerts"
                                    " WHERE rover_id = ? AND kind = ? AND cleared_t IS NULL",
                                    SQL_ARGS(sql_int(rover), sql_text(kind)));
    const bool exists = sql_row(db, query);
    if (exists)
        *found = span_in_row(query);
    sqlite3_reset(query);
    return exists;
}

bool alerts_acknowledge(database *db, int64_t session, int64_t id, const char *by,
                        const char *comment) {
    const sql_value nothing = sql_blob(NULL, 0);
    return sql_run(db,
                   "UPDATE alerts SET revision = ?, acknowledged_by = ?, acknowledged_at = ?,"
                   " comment = ? WHERE id = ? AND session_id = ?",
                   SQL_ARGS(sql_int(next_revision(db, session)), by ? sql_text(by) : nothing,
                            by ? sql_time(clock_wall()) : nothing, by ? sql_text(comment) : nothing,
                            sql_int(id), sql_int(session))) > 0;
}

static void alert_in_row(sqlite3_stmt *query, alert *out) {
    *out = (alert){.id = sqlite3_column_int64(query, 0),
                   .revision = sqlite3_column_int64(query, 1),
                   .t = sqlite3_column_int64(query, 4),
                   .cleared_t = sql_column_or(query, 5, CAIRN_NEVER),
                   .withdrawn = sqlite3_column_int(query, 6),
                   .raised_at = sqlite3_column_int64(query, 7),
                   .acknowledged_at = sql_column_or(query, 8, CAIRN_NEVER)};
    span_copy(sql_column_bytes(query, 2), out->kind, sizeof out->kind);
    span_copy(sql_column_bytes(query, 3), out->rover, sizeof out->rover);
    span_copy(sql_column_bytes(query, 9), out->acknowledged_by, sizeof out->acknowledged_by);
    span_copy(sql_column_bytes(query, 10), out->comment, sizeof out->comment);
    span_copy(sql_column_bytes(query, 11), out->subject, sizeof out->subject);
}

void alerts_select(database *db, int64_t session, alert_selection which, int64_t key, int64_t limit,
                   buffer *alerts) {
    static const char *const queries[] = {
        [ALERTS_WITH_ID] = SELECT_ALERTS " AND alerts.id = ?2 LIMIT ?3",
        [ALERTS_AFTER_ID] = SELECT_ALERTS " AND alerts.id > ?2 ORDER BY alerts.id LIMIT ?3",
        [ALERTS_AFTER_REVISION] =
            SELECT_ALERTS " AND alerts.revision > ?2 ORDER BY alerts.revision LIMIT ?3",
        [ALERTS_CURRENT] =
            SELECT_ALERTS " ORDER BY cleared_t IS NULL DESC, acknowledged_at IS NULL DESC,"
                          " alerts.id DESC LIMIT ?3",
    };
    sqlite3_stmt *query =
        sql_query(db, queries[which], SQL_ARGS(sql_int(session), sql_int(key), sql_int(limit)));
    while (sql_row(db, query)) {
        alert found;
        alert_in_row(query, &found);
        buffer_append(alerts, &found, sizeof found);
    }
}

int64_t alerts_revision(database *db, int64_t session) {
    return sql_number(db, "SELECT alert_revision FROM sessions WHERE id = ?",
                      SQL_ARGS(sql_int(session)), 0);
}

alert_counts alerts_count(database *db) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT count(*), count(*) - count(acknowledged_at) FROM alerts"
                                    " WHERE cleared_t IS NULL",
                                    NULL);
    if (!sql_row(db, query))
        return (alert_counts){0, 0};
    return (alert_counts){sqlite3_column_int64(query, 0), sqlite3_column_int64(query, 1)};
}
