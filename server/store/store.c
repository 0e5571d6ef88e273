#include "server/store/store.h"

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/base/folder.h"
#include "server/base/message.h"
#include "server/store/migrate.h"

enum { IDLE_READER_LIMIT = 8 };

/* Lives on the stack of the thread that waits for it. */
typedef struct pending_write {
    store_work *work;
    void *context;
    problem *error;
    bool succeeded, done;
    struct pending_write *next;
} pending_write;

struct store {
    char folder[PATH_MAX], path[PATH_MAX], station_id[NAME_SIZE];
    int folder_lock;
    database *writer;
    atomic_uint_fast64_t commits;
    bool failing; /* The last commit did. Only whoever leads one uses this. */

    pthread_mutex_t lock; /* Guards the rest. */
    pthread_cond_t committed;
    pending_write *first, **last;
    bool committing;
    database *idle_readers[IDLE_READER_LIMIT];
    size_t idle_reader_count;
};

static bool lock_folder(store *self, const char *folder, problem *error) {
    if (!*folder || strlen(folder) > FOLDER_NAME_LIMIT)
        return problem_set(error, PROBLEM_INVALID, "the data folder's name is empty or too long");
    text_format(self->folder, sizeof self->folder, "%s", folder);
    text_format(self->path, sizeof self->path, "%s/" DATABASE_NAME, folder);
    self->folder_lock = folder_hold(folder);
    if (self->folder_lock >= 0)
        return true;
    if (errno == EWOULDBLOCK)
        return problem_set(error, PROBLEM_CONFLICT,
                           "cannot lock the data folder %s: it is in use by another station",
                           folder);
    return problem_set(error, PROBLEM_INTERNAL, "cannot use %s as the data folder: %s", folder,
                       strerror(errno));
}

static bool open_database(store *self, problem *error) {
    self->writer = migrate_open(self->path, embedded_migrations, error);
    if (!self->writer)
        return false;
    sqlite3_stmt *query = sql_query(self->writer, "SELECT id FROM station", NULL);
    if (sql_row(self->writer, query))
        span_copy(sql_column_bytes(query, 0), self->station_id, sizeof self->station_id);
    /* Savepoints journal in memory, not in a temporary file. */
    sql_script(self->writer, "PRAGMA temp_store = MEMORY");
    return sql_ok(self->writer, error);
}

store *store_open(const char *folder, problem *error) {
    store *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->folder_lock = -1;
    self->last = &self->first;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->committed, NULL);
    if (lock_folder(self, folder, error) && open_database(self, error))
        return self;
    store_close(self);
    return NULL;
}

void store_close(store *self) {
    if (!self)
        return;
    while (self->idle_reader_count > 0)
        sql_close(self->idle_readers[--self->idle_reader_count]);
    sql_close(self->writer);
    if (self->folder_lock >= 0)
        close(self->folder_lock);
    pthread_cond_destroy(&self->committed);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

/* An SQL error is the cause of whatever else went wrong, so it is the one reported. */
static bool run_work(database *db, store_work *work, void *context, problem *error) {
    const bool accepted = work(db, context, error);
    return sql_ok(db, error) && accepted;
}

static database *borrow_reader(store *self, problem *error) {
    pthread_mutex_lock(&self->lock);
    database *db = self->idle_reader_count ? self->idle_readers[--self->idle_reader_count] : NULL;
    pthread_mutex_unlock(&self->lock);
    if (db)
        return db;
    db = sql_open(self->path, SQLITE_OPEN_READONLY, error);
    /* Every commit empties a reader's cache, so a large one would only hold memory. */
    if (db)
        sql_script(db, "PRAGMA cache_size = -256");
    return db;
}

static void return_reader(store *self, database *db, bool sound) {
    pthread_mutex_lock(&self->lock);
    const bool kept = sound && self->idle_reader_count < IDLE_READER_LIMIT;
    if (kept)
        self->idle_readers[self->idle_reader_count++] = db;
    pthread_mutex_unlock(&self->lock);
    if (!kept)
        sql_close(db);
}

bool store_read(store *self, store_work *work, void *context, problem *error) {
    database *db = borrow_reader(self, error);
    if (!db)
        return false;
    sql_run(db, "BEGIN", NULL);
    const bool succeeded = run_work(db, work, context, error);
    problem ignored;
    sql_run(db, "ROLLBACK", NULL);
    return_reader(self, db, sql_ok(db, &ignored));
    return succeeded;
}

/* Returns false if the whole transaction is lost, as SQLite may decide on a full disk. */
static bool apply_write(database *db, pending_write *write, problem *lost) {
    sql_run(db, "SAVEPOINT work", NULL);
    write->succeeded = run_work(db, write->work, write->context, write->error);
    if (!write->succeeded && sqlite3_get_autocommit(sql_handle(db))) {
        *lost = *write->error;
        return false;
    }
    if (!write->succeeded)
        sql_run(db, "ROLLBACK TO work", NULL);
    sql_run(db, "RELEASE work", NULL);
    return sql_ok(db, lost);
}

/* Once for each change, however many writes are refused in between. */
static void report_outcome(store *self, const problem *lost) {
    if (lost && !self->failing)
        message("cannot write to %s, so uplink is refused until it can: %s", self->path,
                lost->detail);
    else if (!lost && self->failing)
        message("writing to %s again", self->path);
    self->failing = lost != NULL;
}

static void commit_group(store *self, pending_write *group) {
    database *db = self->writer;
    problem lost, ignored;
    const int64_t changes_before = sqlite3_total_changes64(sql_handle(db));
    sql_run(db, "BEGIN IMMEDIATE", NULL);
    bool intact = sql_ok(db, &lost);
    for (pending_write *write = group; write && intact; write = write->next)
        intact = apply_write(db, write, &lost);
    if (intact)
        sql_run(db, "COMMIT", NULL);
    if (intact && sql_ok(db, &lost)) {
        self->commits++;
        if (sqlite3_total_changes64(sql_handle(db)) != changes_before)
            report_outcome(self, NULL);
        return;
    }
    report_outcome(self, &lost);
    sql_run(db, "ROLLBACK", NULL);
    sql_ok(db, &ignored);
    for (pending_write *write = group; write; write = write->next) {
        write->succeeded = false;
        *write->error = lost;
    }
}

/* Whoever finds no commit under way leads one, for all who are queued. Holds the lock, but for the
 * commit itself. */
static void lead_commit(store *self) {
    pending_write *group = self->first;
    self->first = NULL;
    self->last = &self->first;
    self->committing = true;
    pthread_mutex_unlock(&self->lock);
    commit_group(self, group);
    pthread_mutex_lock(&self->lock);
    for (pending_write *write = group; write; write = write->next)
        write->done = true;
    self->committing = false;
    pthread_cond_broadcast(&self->committed);
}

bool store_write(store *self, store_work *work, void *context, problem *error) {
    pending_write write = {.work = work, .context = context, .error = error};
    pthread_mutex_lock(&self->lock);
    *self->last = &write;
    self->last = &write.next;
    while (!write.done) {
        if (self->committing)
            pthread_cond_wait(&self->committed, &self->lock);
        else
            lead_commit(self);
    }
    pthread_mutex_unlock(&self->lock);
    return write.succeeded;
}

const char *store_folder(const store *self) {
    return self->folder;
}

const char *store_station_id(const store *self) {
    return self->station_id;
}

uint64_t store_commit_count(const store *self) {
    return self->commits;
}
