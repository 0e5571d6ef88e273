#include "server/store/marks.h"

#include <inttypes.h>

const char *const mark_label_names[] = {"driving", "stopped", "stuck", NULL};

bool marks_add(database *db, int64_t rover, stored_mark *mark, problem *error) {
    const int64_t overlapped =
        sql_number(db, "SELECT id FROM marks WHERE rover_id = ? AND from_t < ? AND to_t > ?",
                   SQL_ARGS(sql_int(rover), sql_int(mark->is.to), sql_int(mark->is.from)), 0);
    if (overlapped)
        return problem_set(error, PROBLEM_CONFLICT, "the stretch overlaps mark %" PRId64,
                           overlapped);
    if (sql_number(db, "SELECT count(*) FROM marks WHERE rover_id = ?", SQL_ARGS(sql_int(rover)),
                   0) >= CAIRN_MARK_LIMIT)
        return problem_set(error, PROBLEM_CONFLICT, "a rover has at most %d marks",
                           CAIRN_MARK_LIMIT);
    mark->id = sql_number(db,
                          "INSERT INTO marks (rover_id, label, from_t, to_t, marked_by, marked_at)"
                          " VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
                          SQL_ARGS(sql_int(rover), sql_text(mark_label_names[mark->is.label]),
                                   sql_int(mark->is.from), sql_int(mark->is.to), sql_text(mark->by),
                                   sql_int(mark->at)),
                          0);
    return true;
}

void marks_read(database *db, int64_t rover, buffer *found) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT id, label, from_t, to_t, marked_by, marked_at"
                                    " FROM marks WHERE rover_id = ? ORDER BY from_t",
                                    SQL_ARGS(sql_int(rover)));
    while (sql_row(db, query)) {
        const int label =
            text_choice(mark_label_names, (const char *)sqlite3_column_text(query, 1));
        stored_mark next = {.id = sqlite3_column_int64(query, 0),
                            .is = {(cairn_mark_label)label, sqlite3_column_int64(query, 2),
                                   sqlite3_column_int64(query, 3)},
                            .at = sqlite3_column_int64(query, 5)};
        span_copy(sql_column_bytes(query, 4), next.by, sizeof next.by);
        if (label >= 0)
            buffer_append(found, &next, sizeof next);
    }
}

bool marks_remove(database *db, int64_t rover, int64_t id) {
    return sql_run(db, "DELETE FROM marks WHERE rover_id = ? AND id = ?",
                   SQL_ARGS(sql_int(rover), sql_int(id))) > 0;
}
