#include "server/store/chunk.h"

bool chunk_read(sqlite3_stmt *row, chunk *found, problem *error) {
    *found = (chunk){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1),
                     sql_column_bytes(row, 2)};
    return sqlite3_column_type(row, 3) == SQLITE_NULL ||
           sqlite3_column_int64(row, 3) == sql_checksum(found->frames) ||
           problem_set(error, PROBLEM_INTERNAL,
                       "the stored records from t = %.6f to %.6f are damaged: restore the data "
                       "folder from a backup",
                       cairn_seconds(found->first_t), cairn_seconds(found->last_t));
}

bool chunks_check(database *db, problem *error) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT " CHUNK_COLUMNS ", (SELECT s.name || '/' || r.name"
                                    " FROM rovers r JOIN sessions s ON s.id = r.session_id"
                                    " WHERE r.id = rover_id) FROM chunks",
                                    NULL);
    for (chunk next; sql_row(db, query);)
        if (!chunk_read(query, &next, error))
            return problem_prefix(error, "rover %.*s", SPAN_SHOWN(sql_column_bytes(query, 4)));
    return true;
}
