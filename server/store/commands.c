#include "server/store/commands.h"

#include "server/base/clock.h"

const char *const command_status_names[] = {"queued", "delivered", "received",  "completed",
                                            "failed", "expired",   "cancelled", NULL};

static command_status status_in(sqlite3_stmt *query, int column) {
    const int status =
        text_choice(command_status_names, (const char *)sqlite3_column_text(query, column));
    return status < 0 ? COMMAND_FAILED : (command_status)status;
}

static void add_event(database *db, int64_t id, command_status status, const char *by,
                      const char *detail) {
    sql_run(db,
            "INSERT INTO command_events (command_id, status, actor, at, detail)"
            " VALUES (?, ?, ?, ?, ?)",
            SQL_ARGS(sql_int(id), sql_text(command_status_names[status]), sql_text_or_null(by),
                     sql_time(clock_wall()), sql_text_or_null(detail)));
}

void commands_add(database *db, stored_command *fresh, const char *by) {
    fresh->status = COMMAND_QUEUED;
    fresh->id =
        sql_number(db,
                   "INSERT INTO commands (rover_id, kind, target, arguments, status, expires_at)"
                   " SELECT id, ?, ?, ?, 'queued', ? FROM rovers WHERE id = ? RETURNING id",
                   SQL_ARGS(sql_text(fresh->kind), sql_text_or_null(fresh->target),
                            sql_text_or_null(fresh->arguments), sql_time(fresh->expires_at),
                            sql_int(fresh->rover_id)),
                   0);
    if (fresh->id)
        add_event(db, fresh->id, COMMAND_QUEUED, by, NULL);
}

void commands_advance(database *db, int64_t id, command_status status, const char *by,
                      const char *detail) {
    stored_command known;
    if (!commands_find(db, id, &known) || known.status >= status ||
        known.status >= COMMAND_COMPLETED)
        return;
    sql_run(db, "UPDATE commands SET status = ? WHERE id = ?",
            SQL_ARGS(sql_text(command_status_names[status]), sql_int(id)));
    add_event(db, id, status, by, detail);
}

#define SELECT_COMMANDS                                                                            \
    "SELECT commands.id, rover_id, name, kind, target, arguments, status, expires_at"              \
    " FROM commands JOIN rovers ON rovers.id = rover_id"

static void command_in_row(sqlite3_stmt *query, stored_command *out) {
    *out = (stored_command){.id = sqlite3_column_int64(query, 0),
                            .rover_id = sqlite3_column_int64(query, 1),
                            .status = status_in(query, 6),
                            .expires_at = sql_column_or(query, 7, CAIRN_NEVER)};
    span_copy(sql_column_bytes(query, 2), out->rover, sizeof out->rover);
    span_copy(sql_column_bytes(query, 3), out->kind, sizeof out->kind);
    span_copy(sql_column_bytes(query, 4), out->target, sizeof out->target);
    span_copy(sql_column_bytes(query, 5), out->arguments, sizeof out->arguments);
}

static void append_commands(database *db, sqlite3_stmt *query, buffer *found) {
    while (sql_row(db, query)) {
        stored_command next;
        command_in_row(query, &next);
        buffer_append(found, &next, sizeof next);
    }
}

bool commands_find(database *db, int64_t id, stored_command *found) {
    sqlite3_stmt *query =
        sql_query(db, SELECT_COMMANDS " WHERE commands.id = ?", SQL_ARGS(sql_int(id)));
    const bool exists = sql_row(db, query);
    if (exists)
        command_in_row(query, found);
    sqlite3_reset(query);
    return exists;
}

void commands_unanswered(database *db, int64_t rover, buffer *found) {
    append_commands(db,
                    sql_query(db,
                              SELECT_COMMANDS " WHERE rover_id = ?"
                                              " AND status IN ('queued', 'delivered')"
                                              " ORDER BY commands.id",
                              SQL_ARGS(sql_int(rover))),
                    found);
}

void commands_before(database *db, int64_t session, int64_t rover, int64_t id, int64_t limit,
                     buffer *found) {
    append_commands(
        db,
        sql_query(db,
                  SELECT_COMMANDS " WHERE session_id = ? AND ? IN (0, rover_id)"
                                  " AND commands.id < ? ORDER BY commands.id DESC LIMIT ?",
                  SQL_ARGS(sql_int(session), sql_int(rover), sql_int(id), sql_int(limit))),
        found);
}

#define SELECT_EVENTS "SELECT status, actor, at, detail FROM command_events"

static command_event event_in_row(sqlite3_stmt *query) {
    command_event found = {.status = status_in(query, 0), .at = sqlite3_column_int64(query, 2)};
    span_copy(sql_column_bytes(query, 1), found.by, sizeof found.by);
    span_copy(sql_column_bytes(query, 3), found.detail, sizeof found.detail);
    return found;
}

void commands_history(database *db, int64_t id, buffer *found) {
    sqlite3_stmt *query =
        sql_query(db, SELECT_EVENTS " WHERE command_id = ? ORDER BY id", SQL_ARGS(sql_int(id)));
    while (sql_row(db, query)) {
        const command_event next = event_in_row(query);
        buffer_append(found, &next, sizeof next);
    }
}

static int64_t newest_of_kind(database *db, int64_t rover, const char *kind) {
    return sql_number(db, "SELECT max(id) FROM commands WHERE rover_id = ? AND kind = ?",
                      SQL_ARGS(sql_int(rover), sql_text(kind)), 0);
}

bool commands_find_stop(database *db, int64_t rover, command_event *found) {
    const int64_t stop = newest_of_kind(db, rover, STOP_COMMAND);
    if (stop <= newest_of_kind(db, rover, RESUME_COMMAND))
        return false;
    sqlite3_stmt *query = sql_query(db, SELECT_EVENTS " WHERE command_id = ? ORDER BY id LIMIT 1",
                                    SQL_ARGS(sql_int(stop)));
    const bool exists = sql_row(db, query);
    if (exists)
        *found = event_in_row(query);
    sqlite3_reset(query);
    return exists;
}

/* Not the greatest id, which falls when a rover is deleted. */
int64_t commands_revision(database *db) {
    return sql_number(db, "SELECT seq FROM sqlite_sequence WHERE name = 'command_events'", NULL, 0);
}
