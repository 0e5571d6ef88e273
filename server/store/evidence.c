#include "server/store/evidence.h"

void evidence_save(database *db, int64_t alert_id, span facts) {
    sql_run(db, "INSERT OR REPLACE INTO alert_evidence SELECT id, ? FROM alerts WHERE id = ?",
            SQL_ARGS((sql_value){.type = SQLITE_TEXT, .bytes = facts}, sql_int(alert_id)));
}
