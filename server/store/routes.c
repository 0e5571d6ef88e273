#include "server/store/routes.h"

#define ENTRY_COLUMNS                                                                              \
    "taught_as, session, rover, first_t, last_t, taught_by, taught_at, length, keyframes, landmarks"

void stored_lesson_release(stored_lesson *self) {
    buffer_release(&self->description);
    buffer_release(&self->frames);
}

static bool refuse_missing(const char *name, problem *error) {
    return problem_set(error, PROBLEM_NOT_FOUND, "there is no route \"%s\"", name);
}

int64_t routes_find_id(database *db, const char *name) {
    return sql_number(db, "SELECT id FROM routes WHERE name = ?", SQL_ARGS(sql_text(name)), 0);
}

/* Frees the name, and drops every nameless version that no task needs. False if it was free. */
static bool retire(database *db, const char *name) {
    const int64_t id = routes_find_id(db, name);
    sql_run(db,
            "DELETE FROM routes WHERE (id = ? OR name IS NULL)"
            " AND NOT EXISTS (SELECT 1 FROM tasks WHERE route_id = routes.id)",
            SQL_ARGS(sql_int(id)));
    sql_run(db, "UPDATE routes SET name = NULL WHERE id = ?", SQL_ARGS(sql_int(id)));
    return id != 0;
}

typedef struct {
    route_entry *entry;
    const stored_lesson *lesson;
    bool created;
} saving;

static bool save_entry(database *db, void *context, problem *error) {
    saving *self = context;
    const route_summary *summary = &self->entry->summary;
    const sql_value name = sql_text(self->entry->name);
    const sql_value description = {.type = SQLITE_TEXT,
                                   .bytes = buffer_span(&self->lesson->description)};
    self->created = !retire(db, self->entry->name);
    if (sql_number(db, "SELECT count(name) FROM routes", NULL, 0) >= STORED_ROUTE_LIMIT)
        return problem_set(error, PROBLEM_CONFLICT, "a station holds at most %d routes",
                           STORED_ROUTE_LIMIT);
    self->entry->id = sql_number(
        db,
        "INSERT INTO routes (name, " ENTRY_COLUMNS ", description, frames)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
        SQL_ARGS(name, name, sql_text(summary->session), sql_text(summary->rover),
                 sql_int(summary->first_t), sql_int(summary->last_t), sql_text(summary->taught_by),
                 sql_int(summary->taught_at), sql_real(summary->length),
                 sql_int(summary->keyframe_count), sql_int(summary->landmark_count), description,
                 sql_blob(self->lesson->frames.data, self->lesson->frames.size)),
        0);
    return true;
}

bool routes_save(store *self, route_entry *entry, const stored_lesson *lesson, bool *created,
                 problem *error) {
    saving work = {entry, lesson, false};
    const bool saved = store_write(self, save_entry, &work, error);
    *created = work.created;
    return saved;
}

static route_entry entry_in_row(sqlite3_stmt *query) {
    route_entry entry = {.id = sqlite3_column_int64(query, 0),
                         .summary = {.first_t = sqlite3_column_int64(query, 4),
                                     .last_t = sqlite3_column_int64(query, 5),
                                     .taught_at = sqlite3_column_int64(query, 7),
                                     .length = sqlite3_column_double(query, 8),
                                     .keyframe_count = sqlite3_column_int64(query, 9),
                                     .landmark_count = sqlite3_column_int64(query, 10)}};
    span_copy(sql_column_bytes(query, 1), entry.name, NAME_SIZE);
    span_copy(sql_column_bytes(query, 2), entry.summary.session, NAME_SIZE);
    span_copy(sql_column_bytes(query, 3), entry.summary.rover, NAME_SIZE);
    span_copy(sql_column_bytes(query, 6), entry.summary.taught_by, NAME_SIZE);
    return entry;
}

static bool read_lesson(database *db, int64_t id, stored_lesson *lesson, problem *error) {
    sqlite3_stmt *query =
        sql_query(db, "SELECT description, frames FROM routes WHERE id = ?", SQL_ARGS(sql_int(id)));
    if (sql_row(db, query)) {
        const span description = sql_column_bytes(query, 0), frames = sql_column_bytes(query, 1);
        buffer_append(&lesson->description, description.start, description.length);
        buffer_append(&lesson->frames, frames.start, frames.length);
    }
    return buffer_ok(&lesson->description, error) && buffer_ok(&lesson->frames, error);
}

typedef struct {
    const char *name; /* NULL to go by `id`. */
    int64_t id;
    route_entry *entry;
    stored_lesson *lesson;
} finding;

static bool find_entry(database *db, void *context, problem *error) {
    const finding *self = context;
    const int64_t id = self->name ? routes_find_id(db, self->name) : self->id;
    sqlite3_stmt *query = sql_query(db, "SELECT id, " ENTRY_COLUMNS " FROM routes WHERE id = ?",
                                    SQL_ARGS(sql_int(id)));
    if (!sql_row(db, query))
        return self->name ? refuse_missing(self->name, error)
                          : problem_set(error, PROBLEM_NOT_FOUND, "the route has been deleted");
    *self->entry = entry_in_row(query);
    return !self->lesson || read_lesson(db, id, self->lesson, error);
}

bool routes_find(store *self, const char *name, route_entry *entry, stored_lesson *lesson,
                 problem *error) {
    return store_read(self, find_entry, &(finding){name, 0, entry, lesson}, error);
}

bool routes_find_version(store *self, int64_t id, route_entry *entry, stored_lesson *lesson,
                         problem *error) {
    return store_read(self, find_entry, &(finding){NULL, id, entry, lesson}, error);
}

static bool remove_entry(database *db, void *context, problem *error) {
    return retire(db, context) || refuse_missing(context, error);
}

bool routes_remove(store *self, const char *name, problem *error) {
    return store_write(self, remove_entry, (void *)name, error);
}

static bool select_entries(database *db, void *context, problem *error) {
    sqlite3_stmt *query = sql_query(
        db, "SELECT id, " ENTRY_COLUMNS " FROM routes WHERE name IS NOT NULL ORDER BY name", NULL);
    while (sql_row(db, query)) {
        const route_entry found = entry_in_row(query);
        buffer_append(context, &found, sizeof found);
    }
    return buffer_ok(context, error);
}

bool routes_select(store *self, buffer *entries, problem *error) {
    return store_read(self, select_entries, entries, error);
}
