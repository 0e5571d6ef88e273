#include "server/store/networks.h"

static bool refuse_missing(const char *name, problem *error) {
    return problem_set(error, PROBLEM_NOT_FOUND, "there is no network \"%s\"", name);
}

typedef struct {
    network_entry *entry;
    span file;
    bool created;
} saving;

static bool save_entry(database *db, void *context, problem *error) {
    saving *self = context;
    const sql_value name = sql_text(self->entry->name);
    self->created = sql_run(db, "DELETE FROM networks WHERE name = ?", SQL_ARGS(name)) == 0;
    if (sql_number(db, "SELECT count(*) FROM networks", NULL, 0) >= STORED_NETWORK_LIMIT)
        return problem_set(error, PROBLEM_CONFLICT, "a station holds at most %d networks",
                           STORED_NETWORK_LIMIT);
    self->entry->id = sql_number(
        db, "INSERT INTO networks (name, nodes, file) VALUES (?, ?, ?) RETURNING id",
        SQL_ARGS(name, sql_int(self->entry->nodes), sql_blob(self->file.start, self->file.length)),
        0);
    return true;
}

bool networks_save(store *self, network_entry *entry, span file, bool *created, problem *error) {
    saving work = {entry, file, false};
    const bool saved = store_write(self, save_entry, &work, error);
    *created = work.created;
    return saved;
}

static network_entry entry_in_row(sqlite3_stmt *query) {
    network_entry entry = {.id = sqlite3_column_int64(query, 0),
                           .nodes = sqlite3_column_int64(query, 2)};
    span_copy(sql_column_bytes(query, 1), entry.name, sizeof entry.name);
    return entry;
}

typedef struct {
    const char *name;
    network_entry *entry;
    buffer *file;
} finding;

static bool find_entry(database *db, void *context, problem *error) {
    const finding *self = context;
    sqlite3_stmt *query =
        sql_query(db,
                  self->file ? "SELECT id, name, nodes, file FROM networks WHERE name = ?"
                             : "SELECT id, name, nodes FROM networks WHERE name = ?",
                  SQL_ARGS(sql_text(self->name)));
    if (!sql_row(db, query))
        return refuse_missing(self->name, error);
    *self->entry = entry_in_row(query);
    if (!self->file)
        return true;
    const span bytes = sql_column_bytes(query, 3);
    buffer_append(self->file, bytes.start, bytes.length);
    return buffer_ok(self->file, error);
}

bool networks_find(store *self, const char *name, network_entry *entry, buffer *file,
                   problem *error) {
    return store_read(self, find_entry, &(finding){name, entry, file}, error);
}

static bool remove_entry(database *db, void *context, problem *error) {
    return sql_run(db, "DELETE FROM networks WHERE name = ?", SQL_ARGS(sql_text(context))) > 0 ||
           refuse_missing(context, error);
}

bool networks_remove(store *self, const char *name, problem *error) {
    return store_write(self, remove_entry, (void *)name, error);
}

static bool select_entries(database *db, void *context, problem *error) {
    sqlite3_stmt *query = sql_query(db, "SELECT id, name, nodes FROM networks ORDER BY name", NULL);
    while (sql_row(db, query)) {
        const network_entry found = entry_in_row(query);
        buffer_append(context, &found, sizeof found);
    }
    return buffer_ok(context, error);
}

bool networks_select(store *self, buffer *entries, problem *error) {
    return store_read(self, select_entries, entries, error);
}
