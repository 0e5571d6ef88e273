#include "server/store/alert_handling.h"

#include "server/base/clock.h"
#include "server/store/alert_history.h"

/* Each statement takes the session, the alert, who, when and why, and the second how long for.
 * Nulls undo the measure. */
static const struct {
    const char *done, *undone, *sql;
} measures[] = {
    [ALERT_ACKNOWLEDGE] =
        {"acknowledged", "unacknowledged",
         "UPDATE alerts SET acknowledged_by = ?3, acknowledged_at = ?4, comment = ?5"
         " WHERE session_id = ?1 AND id = ?2 AND (acknowledged_by, comment) IS NOT (?3, ?5)"},
    [ALERT_SHELVE] =
        {"shelved", "unshelved",
         "UPDATE alerts SET shelved_by = ?3, shelved_at = ?4, shelved_comment = ?5,"
         " shelved_until = ?4 + ?6 WHERE session_id = ?1 AND id = ?2 AND"
         " (shelved_by, shelved_comment, shelved_until - shelved_at) IS NOT (?3, ?5, ?6)"},
    [ALERT_CLEAR] =
        {"cleared", "restored",
         "UPDATE alerts SET cleared_by = ?3, cleared_at = ?4, cleared_comment = ?5"
         " WHERE session_id = ?1 AND id = ?2 AND (cleared_by, cleared_comment) IS NOT (?3, ?5)"},
};

void alert_handle(database *db, int64_t session, int64_t id, const alert_action *action) {
    const alert_event event = {action->undo ? measures[action->measure].undone
                                            : measures[action->measure].done,
                               action->by, action->comment, clock_wall()};
    const sql_value nothing = sql_blob(NULL, 0);
    sql_value args[] = {sql_int(session), sql_int(id), nothing, nothing, nothing, nothing, {0}};
    if (!action->undo) {
        args[2] = sql_text(event.by);
        args[3] = sql_time(event.at);
        args[4] = sql_text(event.comment);
        args[5] = sql_int(cairn_time_from_seconds(action->seconds));
    }
    if (action->measure != ALERT_SHELVE)
        args[5] = (sql_value){0};
    if (sql_run(db, measures[action->measure].sql, args) == 0)
        return;
    alerts_revise(db, session, id);
    alert_history_add(db, session, id, &event);
}

cairn_time alerts_next_lapse(database *db) {
    return sql_number(db, "SELECT min(shelved_until) FROM alerts WHERE shelved_until IS NOT NULL",
                      NULL, CAIRN_NEVER);
}

void alerts_lapse(database *db, cairn_time now) {
    for (;;) {
        sqlite3_stmt *query = sql_query(
            db, "SELECT session_id, id FROM alerts WHERE shelved_until <= ? ORDER BY shelved_until",
            SQL_ARGS(sql_int(now)));
        if (!sql_row(db, query))
            return;
        const int64_t session = sqlite3_column_int64(query, 0), id = sqlite3_column_int64(query, 1);
        sqlite3_reset(query);
        alert_handle(db, session, id, &(alert_action){.measure = ALERT_SHELVE, .undo = true});
    }
}
