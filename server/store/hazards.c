#include "server/store/hazards.h"

#include "server/base/clock.h"

#define GROUND_ARGS(ground)                                                                        \
    sql_real((ground).centre.x), sql_real((ground).centre.y), sql_real((ground).radius)

void hazards_mark_trap(database *db, int64_t alert_id, cairn_hazard ground) {
    sql_run(db,
            "UPDATE hazards SET removed_by = ''"
            " WHERE session_id = (SELECT session_id FROM alerts WHERE id = ?4)"
            " AND removed_by IS NULL AND marked_by IS NULL AND radius <= ?3"
            " AND (x - ?1) * (x - ?1) + (y - ?2) * (y - ?2) < ?3 * ?3 / 16"
            " AND NOT EXISTS (SELECT 1 FROM hazards WHERE alert_id = ?4)",
            SQL_ARGS(GROUND_ARGS(ground), sql_int(alert_id)));
    sql_run(db,
            "INSERT INTO hazards (session_id, alert_id, x, y, radius, marked_at)"
            " SELECT session_id, id, ?1, ?2, ?3, ?4 FROM alerts WHERE id = ?5"
            " ON CONFLICT (alert_id) DO UPDATE SET x = ?1, y = ?2, radius = ?3",
            SQL_ARGS(GROUND_ARGS(ground), sql_time(clock_wall()), sql_int(alert_id)));
}

void hazards_add(database *db, int64_t session, stored_hazard *marked) {
    marked->marked_at = clock_wall();
    marked->id = sql_number(db,
                            "INSERT INTO hazards (session_id, x, y, radius, marked_by, marked_at)"
                            " VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
                            SQL_ARGS(sql_int(session), GROUND_ARGS(marked->ground),
                                     sql_text(marked->marked_by), sql_time(marked->marked_at)),
                            0);
}

bool hazards_remove(database *db, int64_t session, int64_t id, const char *by) {
    return sql_run(db,
                   "UPDATE hazards SET removed_by = ?"
                   " WHERE id = ? AND session_id = ? AND removed_by IS NULL",
                   SQL_ARGS(sql_text(by), sql_int(id), sql_int(session))) > 0;
}

void hazards_in_force(database *db, int64_t session, buffer *found) {
    sqlite3_stmt *query =
        sql_query(db,
                  "SELECT hazards.id, alert_id, x, y, radius, name, marked_by, marked_at, t"
                  " FROM hazards LEFT JOIN alerts ON alerts.id = alert_id"
                  " LEFT JOIN rovers ON rovers.id = rover_id"
                  " WHERE hazards.session_id = ? AND removed_by IS NULL AND withdrawn IS NOT 1"
                  " ORDER BY hazards.id DESC LIMIT ?",
                  SQL_ARGS(sql_int(session), sql_int(HAZARD_LIMIT)));
    while (sql_row(db, query)) {
        stored_hazard next = {
            .id = sqlite3_column_int64(query, 0),
            .alert_id = sqlite3_column_int64(query, 1),
            .ground = {{sqlite3_column_double(query, 2), sqlite3_column_double(query, 3)},
                       sqlite3_column_double(query, 4)},
            .marked_at = sqlite3_column_int64(query, 7),
            .t = sql_column_or(query, 8, CAIRN_DAWN)};
        span_copy(sql_column_bytes(query, 5), next.rover, sizeof next.rover);
        span_copy(sql_column_bytes(query, 6), next.marked_by, sizeof next.marked_by);
        buffer_append(found, &next, sizeof next);
    }
}
