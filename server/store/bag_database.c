#include "server/store/bag_database.h"

#include <stdlib.h>

#include "server/store/sql.h"

enum { PAGE_SIZE_AT = 16, LARGEST_PAGE = 65536, SCHEMA_TEXT_LIMIT = 100000 };

struct bag_database {
    sqlite3 *handle;
    sqlite3_stmt *topics, *messages, *payload;
    int64_t row, last_row;
};

bool bag_database_recognises(span start) {
    return span_starts_with(start, "SQLite format 3") && start.length > PAGE_SIZE_AT + 1;
}

uint64_t bag_database_whole_size(span start, uint64_t size) {
    const unsigned char *bytes = (const unsigned char *)start.start + PAGE_SIZE_AT;
    const unsigned stated = bytes[0] * 256U + bytes[1];
    return size - size % (stated > 1 ? stated : LARGEST_PAGE);
}

static bool fail(const bag_database *self, problem *error) {
    const char *words = sqlite3_errmsg(self->handle);
    switch (sqlite3_errcode(self->handle)) {
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return problem_set(error, PROBLEM_MALFORMED, "%s", words);
    case SQLITE_ERROR:
        return problem_set(error, PROBLEM_INVALID, "this database is not a ROS 2 bag: %s", words);
    case SQLITE_TOOBIG:
        return problem_set(error, PROBLEM_TOO_LARGE, "a message is larger than %zu MiB",
                           (size_t)sqlite3_limit(self->handle, SQLITE_LIMIT_LENGTH, -1) / MIB);
    case SQLITE_NOMEM: /* As SQLite refuses a damaged length of gigabytes. */
        return problem_set(error, PROBLEM_TOO_LARGE, "a row is damaged, or too large to hold");
    default:
        return problem_set(error, PROBLEM_INTERNAL, "%s", words);
    }
}

/* Without "immutable", a reader of a file in WAL mode makes files beside it. */
static void write_uri(buffer *uri, const char *path) {
    buffer_print(uri, "file:");
    for (; *path; path++)
        buffer_printf(uri, "%%%02x", (unsigned char)*path);
    buffer_print(uri, "?immutable=1");
}

static bool distrust(sqlite3 *handle, size_t limit) {
    sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, (int)limit);
    sqlite3_limit(handle, SQLITE_LIMIT_SQL_LENGTH, SCHEMA_TEXT_LIMIT);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    /* Only with this does SQLite read a file that is shorter than its header says. */
    sqlite3_db_config(handle, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, NULL);
    return sqlite3_drop_modules(handle, NULL) == SQLITE_OK &&
           sqlite3_exec(handle, "PRAGMA cell_size_check = ON", NULL, NULL, NULL) == SQLITE_OK;
}

static bool prepare(const bag_database *self, const char *sql, sqlite3_stmt **statement) {
    return sqlite3_prepare_v2(self->handle, sql, -1, statement, NULL) == SQLITE_OK;
}

/* A column that is computed as it is read could take any time over each row. */
static bool has_stored_columns(const bag_database *self, const char *listing, problem *error) {
    enum { HIDDEN_COLUMN = 6 };
    sqlite3_stmt *query = NULL;
    bool stored = prepare(self, listing, &query) || fail(self, error);
    while (stored && sqlite3_step(query) == SQLITE_ROW)
        stored = sqlite3_column_int(query, HIDDEN_COLUMN) == 0 ||
                 problem_set(error, PROBLEM_INVALID,
                             "this database is not a ROS 2 bag: it has a computed column");
    sqlite3_finalize(query);
    return stored;
}

/* Only for progress, so a file that has lost its end does without. */
static int64_t find_last_row(const bag_database *self) {
    sqlite3_stmt *query = NULL;
    const bool found = prepare(self, "SELECT max(rowid) FROM messages", &query) &&
                       sqlite3_step(query) == SQLITE_ROW;
    const int64_t last = found ? sqlite3_column_int64(query, 0) : 0;
    sqlite3_finalize(query);
    return last;
}

static bool open_handle(bag_database *self, const char *uri, size_t limit, problem *error) {
    const int flags = SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(uri, &self->handle, flags, NULL) != SQLITE_OK ||
        !distrust(self->handle, limit) ||
        !prepare(self, "SELECT rowid, id, name, type FROM topics NOT INDEXED", &self->topics) ||
        !prepare(self, "SELECT rowid, topic_id, timestamp FROM messages NOT INDEXED",
                 &self->messages) ||
        !prepare(self, "SELECT data FROM messages WHERE rowid = ?", &self->payload))
        return fail(self, error);
    return has_stored_columns(self, "PRAGMA table_xinfo(topics)", error) &&
           has_stored_columns(self, "PRAGMA table_xinfo(messages)", error);
}

bag_database *bag_database_open(const char *path, size_t limit, problem *error) {
    bag_database *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    buffer uri = {0};
    write_uri(&uri, path);
    const char *text = buffer_text(&uri);
    const bool connected = buffer_ok(&uri, error) && open_handle(self, text, limit, error);
    buffer_release(&uri);
    if (!connected) {
        bag_database_close(self);
        return NULL;
    }
    self->last_row = find_last_row(self);
    return self;
}

void bag_database_close(bag_database *self) {
    if (!self)
        return;
    sqlite3_finalize(self->topics);
    sqlite3_finalize(self->messages);
    sqlite3_finalize(self->payload);
    sqlite3_close(self->handle);
    free(self);
}

/* Rows that rise cannot go on for ever, as those of a tree that shares its pages could. */
static bool step(bag_database *self, sqlite3_stmt *query, problem *error) {
    const int code = sqlite3_step(query);
    if (code == SQLITE_DONE) {
        error->kind = PROBLEM_NONE;
        return false;
    }
    if (code != SQLITE_ROW)
        return fail(self, error);
    const int64_t before = self->row;
    self->row = sqlite3_column_int64(query, 0);
    return self->row > before || problem_set(error, PROBLEM_MALFORMED, "its rows are out of order");
}

bool bag_database_start(bag_database *self, bag_topic_visitor *visit, void *context,
                        problem *error) {
    sqlite3_stmt *query = self->topics;
    sqlite3_reset(query);
    sqlite3_reset(self->messages);
    self->row = INT64_MIN;
    while (step(self, query, error))
        if (!visit(context, sqlite3_column_int64(query, 1), sql_column_bytes(query, 2),
                   sql_column_bytes(query, 3), error))
            return false;
    self->row = INT64_MIN;
    return error->kind == PROBLEM_NONE;
}

bool bag_database_next(bag_database *self, int64_t *topic, int64_t *nanoseconds, problem *error) {
    if (!step(self, self->messages, error))
        return false;
    *topic = sqlite3_column_int64(self->messages, 1);
    *nanoseconds = sqlite3_column_int64(self->messages, 2);
    return true;
}

bool bag_database_payload(bag_database *self, span *payload, problem *error) {
    sqlite3_reset(self->payload);
    sqlite3_bind_int64(self->payload, 1, self->row);
    const int code = sqlite3_step(self->payload);
    *payload = code == SQLITE_ROW ? sql_column_bytes(self->payload, 0) : span_of("");
    return code == SQLITE_ROW || code == SQLITE_DONE || fail(self, error);
}

double bag_database_share(const bag_database *self) {
    return self->last_row > 0 ? fmax(0, (double)self->row / (double)self->last_row) : NAN;
}
