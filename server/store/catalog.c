#include "server/store/catalog.h"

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

typedef struct {
    catalog_visitor *visit;
    void *context;
} visiting;

static bool visit_entries(database *db, void *context, problem *error) {
    const visiting *visitor = context;
    sqlite3_stmt *query =
        sql_query(db,
                  "SELECT id, 0, name, description, created_at, id AS owner FROM sessions UNION ALL"
                  " SELECT id, session_id, name, description, created_at, session_id FROM rovers"
                  " ORDER BY owner, 2, 1",
                  NULL);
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

bool catalog_visit(store *self, catalog_visitor *visit, void *context, problem *error) {
    return store_read(self, visit_entries, &(visiting){visit, context}, error);
}
