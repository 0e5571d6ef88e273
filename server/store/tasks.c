#include "server/store/tasks.h"

const char *const task_status_names[] = {"running", "done", "failed", NULL};

void tasks_add(database *db, int64_t rover, stored_task *task) {
    task->id = sql_number(
        db,
        "INSERT INTO tasks (rover_id, description, from_t, set_by, set_at, route_id)"
        " VALUES (?, ?, ?, ?, ?, nullif(?, 0)) RETURNING id",
        SQL_ARGS(sql_int(rover), sql_text(task->description), sql_int(task->from),
                 sql_text(task->set_by), sql_time(task->set_at), sql_int(task->route_id)),
        0);
}

#define SELECT_TASKS                                                                               \
    "SELECT id, description, from_t, set_by, set_at, status, ended_t, reason, route_id FROM tasks"

static stored_task task_in_row(sqlite3_stmt *query) {
    const int status = text_choice(task_status_names, (const char *)sqlite3_column_text(query, 5));
    stored_task found = {.id = sqlite3_column_int64(query, 0),
                         .from = sqlite3_column_int64(query, 2),
                         .set_at = sqlite3_column_int64(query, 4),
                         .status = status < 0 ? TASK_FAILED : (task_status)status,
                         .ended_t = sql_column_or(query, 6, CAIRN_NEVER),
                         .route_id = sql_column_or(query, 8, 0)};
    span_copy(sql_column_bytes(query, 1), found.description, sizeof found.description);
    span_copy(sql_column_bytes(query, 3), found.set_by, sizeof found.set_by);
    span_copy(sql_column_bytes(query, 7), found.reason, sizeof found.reason);
    return found;
}

void tasks_in_force(database *db, int64_t rover, cairn_time t, stored_task *found) {
    sqlite3_stmt *query =
        sql_query(db, SELECT_TASKS " WHERE rover_id = ? AND from_t <= ? ORDER BY id DESC LIMIT 1",
                  SQL_ARGS(sql_int(rover), sql_int(t + 1)));
    *found = (stored_task){.ended_t = CAIRN_NEVER};
    if (!sql_row(db, query))
        return;
    *found = task_in_row(query);
    sqlite3_reset(query);
}

void tasks_between(database *db, int64_t rover, cairn_time after, cairn_time until, buffer *found) {
    stored_task next;
    tasks_in_force(db, rover, after, &next);
    sqlite3_stmt *query =
        sql_query(db, SELECT_TASKS " WHERE rover_id = ? AND id >= ? AND from_t <= ? ORDER BY id",
                  SQL_ARGS(sql_int(rover), sql_int(next.id), sql_int(until + 1)));
    while (sql_row(db, query)) {
        next = task_in_row(query);
        buffer_append(found, &next, sizeof next);
    }
}

bool tasks_ever_repeated(database *db, int64_t rover) {
    return sql_number(db, "SELECT count(route_id) FROM tasks WHERE rover_id = ?",
                      SQL_ARGS(sql_int(rover)), 0) > 0;
}

bool tasks_pending(database *db, int64_t rover, cairn_time t) {
    return sql_number(db, "SELECT count(*) FROM tasks WHERE rover_id = ? AND from_t > ?",
                      SQL_ARGS(sql_int(rover), sql_int(t + 1)), 0) > 0;
}

void tasks_end(database *db, const stored_task *task) {
    sql_run(db,
            "UPDATE tasks SET status = ?, ended_t = ?, reason = ? WHERE id = ? AND ended_t IS NULL",
            SQL_ARGS(sql_text(task_status_names[task->status]), sql_time(task->ended_t),
                     sql_text(task->reason), sql_int(task->id)));
}
