#include "server/store/webhook.h"

#include "server/base/clock.h"
#include "server/base/json.h"

bool webhook_read(database *db, webhook *found) {
    sqlite3_stmt *query =
        sql_query(db,
                  "SELECT id, url, secret, severity, set_by, set_at, delivered_at, dropped,"
                  " attempts, failed_at, retry_at, failure FROM webhook",
                  NULL);
    if (!sql_row(db, query))
        return false;
    const int severity = text_choice(alert_severities, (const char *)sqlite3_column_text(query, 3));
    *found = (webhook){.id = sqlite3_column_int64(query, 0),
                       .severity = severity < 0 ? SEVERITY_WATCH : (alert_severity)severity,
                       .set_at = sqlite3_column_int64(query, 5),
                       .delivered_at = sql_column_or(query, 6, CAIRN_NEVER),
                       .dropped = sqlite3_column_int64(query, 7),
                       .failure = {.attempts = sqlite3_column_int(query, 8),
                                   .at = sqlite3_column_int64(query, 9),
                                   .retry_at = sqlite3_column_int64(query, 10)}};
    span_copy(sql_column_bytes(query, 1), found->url, sizeof found->url);
    span_copy(sql_column_bytes(query, 2), found->secret, sizeof found->secret);
    span_copy(sql_column_bytes(query, 4), found->set_by, sizeof found->set_by);
    span_copy(sql_column_bytes(query, 11), found->failure.detail, sizeof found->failure.detail);
    sqlite3_reset(query);
    return true;
}

void webhook_set(database *db, const webhook *wanted) {
    sql_run(db, "DELETE FROM webhook", NULL);
    sql_run(db,
            "INSERT INTO webhook (url, secret, severity, set_by, set_at) VALUES (?, ?, ?, ?, ?)",
            SQL_ARGS(sql_text(wanted->url), sql_text_or_null(wanted->secret),
                     sql_text(alert_severities[wanted->severity]), sql_text(wanted->set_by),
                     sql_time(clock_wall())));
}

bool webhook_remove(database *db) {
    sql_run(db, "DELETE FROM webhook_outbox", NULL);
    return sql_run(db, "DELETE FROM webhook", NULL) > 0;
}

/* Notices are numbered without gaps, and leave from the front. */
static void drop_overflow(database *db, int64_t newest) {
    const int64_t dropped = sql_run(db, "DELETE FROM webhook_outbox WHERE id <= ?",
                                    SQL_ARGS(sql_int(newest - OUTBOX_LIMIT)));
    if (dropped > 0)
        sql_run(db, "UPDATE webhook SET dropped = dropped + ?", SQL_ARGS(sql_int(dropped)));
}

void webhook_queue(database *db, const alert_event *event, const char *session,
                   const alert *about) {
    json_t *notice = alert_event_json(event);
    const bool whole =
        json_object_set_new(notice, "session", session ? json_string(session) : json_null()) == 0 &&
        json_object_set_new(notice, "alert", about ? alert_summary(about) : json_null()) == 0;
    buffer text = {0};
    json_write(&text, whole ? notice : NULL);
    /* Without memory the text is empty. The table refuses that, and the event fails with it. */
    const int64_t number =
        sql_number(db, "INSERT INTO webhook_outbox (alert_id, notice) VALUES (?, ?) RETURNING id",
                   SQL_ARGS(about ? sql_int(about->id) : sql_blob(NULL, 0),
                            sql_text_or_null(buffer_text(&text))),
                   0);
    drop_overflow(db, number);
    buffer_release(&text);
    json_decref(notice);
}

int64_t webhook_pending(database *db) {
    return sql_number(db, "SELECT count(*) FROM webhook_outbox", NULL, 0);
}

json_t *webhook_next(database *db, int64_t *number) {
    sqlite3_stmt *query =
        sql_query(db,
                  "SELECT id, notice, facts FROM webhook_outbox"
                  " LEFT JOIN alert_evidence USING (alert_id) ORDER BY id LIMIT 1",
                  NULL);
    if (!sql_row(db, query))
        return NULL;
    problem ignored;
    *number = sqlite3_column_int64(query, 0);
    json_t *notice = json_read_object(sql_column_bytes(query, 1), &ignored);
    json_t *summary = json_object_get(notice, "alert");
    if (json_is_object(summary))
        alert_add_evidence(summary, sql_column_bytes(query, 2));
    sqlite3_reset(query);
    return notice;
}

void webhook_note_delivery(database *db, int64_t id, int64_t number) {
    sql_run(db, "DELETE FROM webhook_outbox WHERE id = ?", SQL_ARGS(sql_int(number)));
    sql_run(db,
            "UPDATE webhook SET delivered_at = ?, attempts = 0, failed_at = NULL,"
            " retry_at = NULL, failure = NULL WHERE id = ?",
            SQL_ARGS(sql_time(clock_wall()), sql_int(id)));
}

void webhook_note_failure(database *db, int64_t id, const webhook_failure *failure) {
    sql_run(
        db,
        "UPDATE webhook SET attempts = ?, failed_at = ?, retry_at = ?, failure = ? WHERE id = ?",
        SQL_ARGS(sql_int(failure->attempts), sql_time(failure->at), sql_time(failure->retry_at),
                 sql_text(failure->detail), sql_int(id)));
}

void webhook_retry_now(database *db) {
    sql_run(db, "UPDATE webhook SET retry_at = ? WHERE attempts > 0",
            SQL_ARGS(sql_time(clock_wall())));
}
