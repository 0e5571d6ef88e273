#include "server/store/alert_timeline.h"

#include "server/base/json.h"

json_t *alerts_timeline(database *db, int64_t rover, int64_t limit) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT * FROM (SELECT id, kind, t, cleared_t FROM alerts"
                                    " WHERE rover_id = ? AND NOT withdrawn ORDER BY t DESC LIMIT ?)"
                                    " ORDER BY t",
                                    SQL_ARGS(sql_int(rover), sql_int(limit)));
    json_t *shown = json_array();
    while (sql_row(db, query)) {
        char kind[sizeof((alert *)0)->kind];
        span_copy(sql_column_bytes(query, 1), kind, sizeof kind);
        json_array_append_new(
            shown, json_pack("{s:I, s:s, s:s, s:o, s:o}", "id", sqlite3_column_int64(query, 0),
                             "kind", kind, "severity", alert_severities[alert_severity_of(kind)],
                             "t", json_time(sqlite3_column_int64(query, 2)), "cleared_t",
                             json_time(sql_column_or(query, 3, CAIRN_NEVER))));
    }
    return shown;
}
