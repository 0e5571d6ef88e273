#include "server/store/checkpoints.h"

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "server/base/embedded.h"
#include "server/base/message.h"

struct checkpoints {
    pthread_mutex_t lock;
    database *db;
};

/* NULL unless the file is sound, and new or stamped by this build and station. */
static database *open_stamped(const char *path, const char *stamp, problem *error) {
    database *db = sql_open(path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, error);
    if (!db)
        return NULL;
    sql_script(db,
               "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA cache_size = -256;"
               "CREATE TABLE IF NOT EXISTS stamps (stamp TEXT PRIMARY KEY);"
               "CREATE TABLE IF NOT EXISTS checkpoints (rover, t, fingerprint, revision,"
               " parting, checksum, state, UNIQUE (rover, t))");
    sql_run(db, "INSERT OR IGNORE INTO stamps VALUES (?)", SQL_ARGS(sql_text(stamp)));
    const bool ours = sql_number(db, "SELECT count(*) FROM stamps", NULL, 0) == 1;
    if (sql_ok(db, error) &&
        (ours || problem_set(error, PROBLEM_CONFLICT, "it is another build's")))
        return db;
    sql_close(db);
    return NULL;
}

checkpoints *checkpoints_open(const store *owner, const char *name) {
    char path[PATH_MAX], stamp[256];
    text_format(path, sizeof path, "%s/cache", store_folder(owner));
    mkdir(path, 0700);
    text_format(path, sizeof path, "%s/cache/%s.db", store_folder(owner), name);
    text_format(stamp, sizeof stamp, "%s %s", embedded_build_stamp, store_station_id(owner));
    problem error;
    database *db = open_stamped(path, stamp, &error);
    if (!db) {
        sql_remove_files(path);
        db = open_stamped(path, stamp, &error);
    }
    checkpoints *self = db ? calloc(1, sizeof *self) : NULL;
    if (!self) {
        message("running without the cache %s: %s", path, db ? "out of memory" : error.detail);
        sql_close(db);
        return NULL;
    }
    self->db = db;
    pthread_mutex_init(&self->lock, NULL);
    return self;
}

void checkpoints_close(checkpoints *self) {
    if (!self)
        return;
    sql_close(self->db);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

static void unlock(checkpoints *self) {
    problem ignored;
    sql_ok(self->db, &ignored);
    pthread_mutex_unlock(&self->lock);
}

static void save(checkpoints *self, const checkpoint_key *key, bool parting, span state) {
    if (!self)
        return;
    const int64_t sum = sql_checksum(state);
    pthread_mutex_lock(&self->lock);
    if (parting)
        sql_run(self->db, "DELETE FROM checkpoints WHERE rover = ? AND parting",
                SQL_ARGS(sql_int(key->rover)));
    sql_run(self->db, "INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?, ?, ?, ?, ?)",
            SQL_ARGS(sql_int(key->rover), sql_int(key->t), sql_int((int64_t)key->fingerprint),
                     sql_int(key->revision), sql_int(parting), sql_int(sum),
                     sql_blob(state.start, state.length)));
    unlock(self);
}

void checkpoints_save(checkpoints *self, const checkpoint_key *key, span state) {
    save(self, key, false, state);
}

void checkpoints_save_parting(checkpoints *self, const checkpoint_key *key, span state) {
    save(self, key, true, state);
}

bool checkpoints_have(checkpoints *self, const checkpoint_key *key) {
    if (!self)
        return false;
    pthread_mutex_lock(&self->lock);
    const int64_t count =
        sql_number(self->db,
                   "SELECT count(*) FROM checkpoints"
                   " WHERE rover = ? AND t = ? AND fingerprint = ? AND revision = ?",
                   SQL_ARGS(sql_int(key->rover), sql_int(key->t),
                            sql_int((int64_t)key->fingerprint), sql_int(key->revision)),
                   0);
    unlock(self);
    return count == 1;
}

bool checkpoints_find(checkpoints *self, checkpoint_key *key, buffer *state) {
    if (!self)
        return false;
    pthread_mutex_lock(&self->lock);
    sqlite3_stmt *query = sql_query(
        self->db,
        "SELECT t, revision, checksum, state FROM checkpoints"
        " WHERE rover = ? AND t <= ? AND fingerprint = ? ORDER BY t DESC LIMIT 1",
        SQL_ARGS(sql_int(key->rover), sql_int(key->t), sql_int((int64_t)key->fingerprint)));
    const bool found = sql_row(self->db, query) && sqlite3_column_int64(query, 0) <= key->t;
    state->size = 0;
    if (found) {
        key->t = sqlite3_column_int64(query, 0);
        key->revision = sqlite3_column_int64(query, 1);
        const span saved = sql_column_bytes(query, 3);
        if (sql_checksum(saved) == sqlite3_column_int64(query, 2))
            buffer_append(state, saved.start, saved.length);
    }
    unlock(self);
    return found;
}

void checkpoints_keep_only(checkpoints *self, const checkpoint_key *key) {
    if (!self)
        return;
    pthread_mutex_lock(&self->lock);
    sql_run(
        self->db,
        "DELETE FROM checkpoints WHERE rover = ? AND (fingerprint != ? OR revision > ? OR t > ?)",
        SQL_ARGS(sql_int(key->rover), sql_int((int64_t)key->fingerprint), sql_int(key->revision),
                 sql_int(key->t)));
    unlock(self);
}
