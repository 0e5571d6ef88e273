#include "server/store/catalog.h"

#include <sodium.h>

static bool save_entry(database *db, void *context, problem *error) {
    (void)error;
    catalog_entry *entry = context;
    const sql_value description = {.type = SQLITE_TEXT, .bytes = entry->description};
    if (entry->id)
        sql_run(db,
                entry->session_id ? "UPDATE rovers SET description = ? WHERE id = ?"
                                  : "UPDATE sessions SET description = ? WHERE id = ?",
                SQL_ARGS(description, sql_int(entry->id)));
    else if (entry->session_id)
        entry->id = sql_number(db,
                               "INSERT INTO rovers (session_id, name, description, created_at)"
                               " VALUES (?, ?, ?, ?) RETURNING id",
                               SQL_ARGS(sql_int(entry->session_id), sql_text(entry->name),
                                        description, sql_time(entry->created_at)),
                               0);
    else
        entry->id = sql_number(
            db,
            "INSERT INTO sessions (name, description, created_at) VALUES (?, ?, ?) RETURNING id",
            SQL_ARGS(sql_text(entry->name), description, sql_time(entry->created_at)), 0);
    return true;
}

bool catalog_save(store *self, catalog_entry *entry, problem *error) {
    return store_write(self, save_entry, entry, error);
}

static bool delete_entry(database *db, void *context, problem *error) {
    (void)error;
    const catalog_entry *entry = context;
    sql_run(db,
            entry->session_id ? "DELETE FROM rovers WHERE id = ?"
                              : "DELETE FROM sessions WHERE id = ?",
            SQL_ARGS(sql_int(entry->id)));
    return true;
}

bool catalog_delete(store *self, const catalog_entry *entry, problem *error) {
    return store_write(self, delete_entry, (void *)entry, error);
}

void catalog_name_draft(catalog_entry *entry) {
    text_format(entry->name, sizeof entry->name, "draft %08x%08x", randombytes_random(),
                randombytes_random());
}

static bool rename_entry(database *db, void *context, problem *error) {
    (void)error;
    const catalog_entry *entry = context;
    sql_run(db, "UPDATE sessions SET name = ? WHERE id = ?",
            SQL_ARGS(sql_text(entry->name), sql_int(entry->id)));
    return true;
}

bool catalog_rename(store *self, int64_t id, const char *name, problem *error) {
    catalog_entry entry = {.id = id};
    text_format(entry.name, sizeof entry.name, "%s", name);
    return store_write(self, rename_entry, &entry, error);
}

static bool delete_drafts(database *db, void *context, problem *error) {
    (void)context, (void)error;
    sql_run(db, "DELETE FROM sessions WHERE name GLOB 'draft *'", NULL);
    return true;
}

bool catalog_delete_drafts(store *self, problem *error) {
    return store_write(self, delete_drafts, NULL, error);
}

typedef struct {
    int64_t id;
    catalog_visitor *visit;
    void *context;
} visiting;

static bool visit_entries(database *db, void *context, problem *error) {
    const visiting *visitor = context;
    sqlite3_stmt *query =
        sql_query(db,
                  "SELECT id, 0, name, description, created_at, id AS owner FROM sessions"
                  " WHERE ?1 IN (0, id) UNION ALL"
                  " SELECT id, session_id, name, description, created_at, session_id FROM rovers"
                  " WHERE ?1 IN (0, session_id) ORDER BY owner, 2, 1",
                  SQL_ARGS(sql_int(visitor->id)));
    while (sql_row(db, query)) {
        catalog_entry entry = {.id = sqlite3_column_int64(query, 0),
                               .session_id = sqlite3_column_int64(query, 1),
                               .description = sql_column_bytes(query, 3),
                               .created_at = sqlite3_column_int64(query, 4)};
        span_copy(sql_column_bytes(query, 2), entry.name, sizeof entry.name);
        if (!visitor->visit(db, &entry, visitor->context, error))
            return false;
    }
    return true;
}

bool catalog_visit(store *self, int64_t id, catalog_visitor *visit, void *context, problem *error) {
    return store_read(self, visit_entries, &(visiting){id, visit, context}, error);
}
