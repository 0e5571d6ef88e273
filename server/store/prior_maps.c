#include "server/store/prior_maps.h"

static bool delete_row(database *db, int64_t session_id) {
    return sql_run(db, "DELETE FROM prior_maps WHERE session_id = ?",
                   SQL_ARGS(sql_int(session_id))) > 0;
}

typedef struct {
    const stored_prior_map *map;
    bool created;
} saving;

static bool save_map(database *db, void *context, problem *error) {
    (void)error;
    saving *self = context;
    const stored_prior_map *map = self->map;
    self->created = !delete_row(db, map->session_id);
    sql_run(db,
            "INSERT INTO prior_maps (session_id, set_by, set_at, yaml, image)"
            " VALUES (?, ?, ?, ?, ?)",
            SQL_ARGS(sql_int(map->session_id), sql_text(map->set_by), sql_time(map->set_at),
                     sql_blob(map->yaml.start, map->yaml.length),
                     sql_blob(map->image.start, map->image.length)));
    return true;
}

bool prior_maps_save(store *self, const stored_prior_map *map, bool *created, problem *error) {
    saving work = {map, false};
    const bool saved = store_write(self, save_map, &work, error);
    *created = work.created;
    return saved;
}

typedef struct {
    int64_t session_id;
    prior_map_visitor *visit;
    void *context;
} visiting;

static bool visit_map(database *db, void *context, problem *error) {
    const visiting *visitor = context;
    sqlite3_stmt *query =
        sql_query(db, "SELECT set_by, set_at, yaml, image FROM prior_maps WHERE session_id = ?",
                  SQL_ARGS(sql_int(visitor->session_id)));
    if (!sql_row(db, query))
        return true;
    stored_prior_map map = {.session_id = visitor->session_id,
                            .set_at = sqlite3_column_int64(query, 1),
                            .yaml = sql_column_bytes(query, 2),
                            .image = sql_column_bytes(query, 3)};
    span_copy(sql_column_bytes(query, 0), map.set_by, sizeof map.set_by);
    return visitor->visit(&map, visitor->context, error);
}

bool prior_maps_visit(store *self, int64_t session_id, prior_map_visitor *visit, void *context,
                      problem *error) {
    return store_read(self, visit_map, &(visiting){session_id, visit, context}, error);
}

typedef struct {
    int64_t session_id;
    bool existed;
} removing;

static bool remove_map(database *db, void *context, problem *error) {
    (void)error;
    removing *self = context;
    self->existed = delete_row(db, self->session_id);
    return true;
}

bool prior_maps_remove(store *self, int64_t session_id, bool *existed, problem *error) {
    removing work = {session_id, false};
    const bool removed = store_write(self, remove_map, &work, error);
    *existed = work.existed;
    return removed;
}
