#include "server/store/alerts.h"

#include "server/base/clock.h"
#include "server/store/alert_handling.h"
#include "server/store/alert_history.h"

const char *const alert_states[] = {"active",  "recovered", "acknowledged",
                                    "shelved", "cleared",   NULL};

#define STATE                                                                                      \
    "CASE WHEN cleared_at IS NOT NULL OR withdrawn"                                                \
    " OR (cleared_t IS NOT NULL AND acknowledged_at IS NOT NULL) THEN 'cleared'"                   \
    " WHEN shelved_at IS NOT NULL THEN 'shelved'"                                                  \
    " WHEN acknowledged_at IS NOT NULL THEN 'acknowledged'"                                        \
    " WHEN cleared_t IS NOT NULL THEN 'recovered' ELSE 'active' END"

/* Only a network's tables can take evidence past its limit, ?4. */
#define EVIDENCE                                                                                   \
    "iif(length(CAST(facts AS BLOB)) > ?4, json_replace(facts, '$.network.evidence', json('{}'),"  \
    " '$.network.marginal', json('{}')), facts)"

#define SELECT_ALERTS                                                                              \
    "SELECT alerts.id, alerts.revision, kind, name, t, cleared_t, withdrawn, raised_at, subject,"  \
    " acknowledged_at, acknowledged_by, comment, shelved_at, shelved_by, shelved_comment,"         \
    " cleared_at, cleared_by, cleared_comment, shelved_until, " STATE ", " EVIDENCE                \
    " FROM alerts JOIN rovers ON rovers.id = rover_id"                                             \
    " LEFT JOIN alert_evidence ON alert_id = alerts.id WHERE alerts.session_id = ?1"

static int64_t next_revision(database *db, int64_t session) {
    return sql_number(db,
                      "UPDATE sessions SET alert_revision = alert_revision + 1 WHERE id = ?"
                      " RETURNING alert_revision",
                      SQL_ARGS(sql_int(session)), 0);
}

void alerts_revise(database *db, int64_t session, int64_t id) {
    sql_run(db, "UPDATE alerts SET revision = ? WHERE id = ?",
            SQL_ARGS(sql_int(next_revision(db, session)), sql_int(id)));
}

static int64_t raise_alert(database *db, int64_t session, int64_t rover, const char *kind,
                           const alert_span *fresh) {
    const int64_t id = sql_number(
        db,
        "INSERT INTO alerts (session_id, rover_id, revision, kind, t, cleared_t, raised_at,"
        " subject) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
        SQL_ARGS(sql_int(session), sql_int(rover), sql_int(next_revision(db, session)),
                 sql_text(kind), sql_int(fresh->t), sql_time(fresh->cleared_t),
                 sql_time(clock_wall()), sql_text_or_null(fresh->subject)),
        0);
    alert_history_note(db, session, id, "raised");
    if (fresh->cleared_t != CAIRN_NEVER)
        alert_history_note(db, session, id, "ended");
    return id;
}

/* Times that merely move are no event. */
static void note_amendment(database *db, int64_t session, const alert *before,
                           const alert_span *after) {
    if (after->withdrawn) {
        if (!before->withdrawn)
            alert_history_note(db, session, after->id, "withdrawn");
        return;
    }
    const bool held = before->cleared_t == CAIRN_NEVER, holds = after->cleared_t == CAIRN_NEVER;
    if (before->withdrawn || (holds && !held))
        alert_history_note(db, session, after->id, "resumed");
    if (!holds && (held || before->withdrawn))
        alert_history_note(db, session, after->id, "ended");
    /* Whoever cleared it did not know that the condition would be back. */
    if (holds && !held)
        alert_handle(db, session, after->id, &(alert_action){.measure = ALERT_CLEAR, .undo = true});
}

static void amend_alert(database *db, int64_t session, const alert_span *after) {
    alert before;
    if (!alerts_find(db, session, after->id, &before))
        return;
    sql_run(db, "UPDATE alerts SET revision = ?, t = ?, cleared_t = ?, withdrawn = ? WHERE id = ?",
            SQL_ARGS(sql_int(next_revision(db, session)), sql_int(after->t),
                     sql_time(after->cleared_t), sql_int(after->withdrawn), sql_int(after->id)));
    note_amendment(db, session, &before, after);
}

int64_t alerts_save(database *db, int64_t rover, const char *kind, const alert_span *span_of_time) {
    const int64_t session =
        sql_number(db, "SELECT session_id FROM rovers WHERE id = ?", SQL_ARGS(sql_int(rover)), 0);
    if (session == 0)
        return 0;
    if (span_of_time->id == 0)
        return raise_alert(db, session, rover, kind, span_of_time);
    amend_alert(db, session, span_of_time);
    return span_of_time->id;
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

static void note_in_row(sqlite3_stmt *query, int first, alert_note *out) {
    out->at = sql_column_or(query, first, CAIRN_NEVER);
    span_copy(sql_column_bytes(query, first + 1), out->by, sizeof out->by);
    span_copy(sql_column_bytes(query, first + 2), out->comment, sizeof out->comment);
}

static void alert_in_row(sqlite3_stmt *query, alert *out) {
    *out = (alert){.id = sqlite3_column_int64(query, 0),
                   .revision = sqlite3_column_int64(query, 1),
                   .t = sqlite3_column_int64(query, 4),
                   .cleared_t = sql_column_or(query, 5, CAIRN_NEVER),
                   .withdrawn = sqlite3_column_int(query, 6),
                   .raised_at = sqlite3_column_int64(query, 7),
                   .shelved_until = sql_column_or(query, 18, CAIRN_NEVER)};
    span_copy(sql_column_bytes(query, 2), out->kind, sizeof out->kind);
    span_copy(sql_column_bytes(query, 3), out->rover, sizeof out->rover);
    span_copy(sql_column_bytes(query, 8), out->subject, sizeof out->subject);
    note_in_row(query, 9, &out->acknowledged);
    note_in_row(query, 12, &out->shelved);
    note_in_row(query, 15, &out->cleared);
    span_copy(sql_column_bytes(query, 19), out->state, sizeof out->state);
    span_copy(sql_column_bytes(query, 20), out->evidence, sizeof out->evidence);
}

static void append_alerts(database *db, sqlite3_stmt *query, buffer *alerts) {
    while (sql_row(db, query)) {
        alert found;
        alert_in_row(query, &found);
        buffer_append(alerts, &found, sizeof found);
    }
}

static sqlite3_stmt *start_selection(database *db, int64_t session, alert_selection which,
                                     int64_t key, int64_t limit) {
    static const char *const queries[] = {
        [ALERTS_WITH_ID] = SELECT_ALERTS " AND alerts.id = ?2 LIMIT ?3",
        [ALERTS_AFTER_ID] = SELECT_ALERTS " AND alerts.id > ?2 ORDER BY alerts.id LIMIT ?3",
        [ALERTS_AFTER_REVISION] =
            SELECT_ALERTS " AND alerts.revision > ?2 ORDER BY alerts.revision LIMIT ?3",
        [ALERTS_CURRENT] = SELECT_ALERTS " ORDER BY cleared_t IS NULL DESC,"
                                         " coalesce(acknowledged_at, cleared_at) IS NULL DESC,"
                                         " alerts.id DESC LIMIT ?3",
    };
    return sql_query(
        db, queries[which],
        SQL_ARGS(sql_int(session), sql_int(key), sql_int(limit), sql_int(EVIDENCE_LIMIT)));
}

void alerts_select(database *db, int64_t session, alert_selection which, int64_t key, int64_t limit,
                   buffer *alerts) {
    append_alerts(db, start_selection(db, session, which, key, limit), alerts);
}

void alerts_select_in_state(database *db, int64_t session, const char *state, int64_t after,
                            int64_t limit, buffer *alerts) {
    sqlite3_stmt *query = sql_query(
        db, SELECT_ALERTS " AND alerts.id > ?2 AND " STATE " = ?5 ORDER BY alerts.id LIMIT ?3",
        SQL_ARGS(sql_int(session), sql_int(after), sql_int(limit), sql_int(EVIDENCE_LIMIT),
                 sql_text(state)));
    append_alerts(db, query, alerts);
}

bool alerts_find(database *db, int64_t session, int64_t id, alert *found) {
    sqlite3_stmt *query = start_selection(db, session, ALERTS_WITH_ID, id, 1);
    const bool exists = sql_row(db, query);
    if (exists)
        alert_in_row(query, found);
    sqlite3_reset(query);
    return exists;
}

int64_t alerts_revision(database *db, int64_t session) {
    return sql_number(db, "SELECT alert_revision FROM sessions WHERE id = ?",
                      SQL_ARGS(sql_int(session)), 0);
}

alert_counts alerts_count(database *db) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT count(*), count(*) FILTER (WHERE " STATE " = 'active')"
                                    " FROM alerts WHERE cleared_t IS NULL",
                                    NULL);
    if (!sql_row(db, query))
        return (alert_counts){0, 0};
    return (alert_counts){sqlite3_column_int64(query, 0), sqlite3_column_int64(query, 1)};
}
