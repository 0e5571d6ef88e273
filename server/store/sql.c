#include "server/store/sql.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

enum { BUSY_TIMEOUT_MS = 10000 };

typedef struct {
    const char *sql;
    sqlite3_stmt *statement;
} prepared;

struct database {
    sqlite3 *handle;
    buffer statements;
    problem failure;
};

/* What SQLite's own message leaves out: the system's reason, or what to do. */
static const char *advice(database *self, int cause) {
    if (cause == SQLITE_CORRUPT || cause == SQLITE_NOTADB)
        return "restore the data folder from a backup";
    const int number = sqlite3_system_errno(self->handle);
    if (cause != SQLITE_IOERR && cause != SQLITE_CANTOPEN)
        return NULL;
    return number ? strerror(number) : "the disk may be full, over its quota, or failing";
}

static void fail(database *self, int code) {
    if (self->failure.kind != PROBLEM_NONE)
        return;
    const int cause = code & 0xff;
    /* These pass by themselves or with an operator's help, so a rover should try again. */
    const bool passing = cause == SQLITE_FULL || cause == SQLITE_IOERR || cause == SQLITE_BUSY ||
                         cause == SQLITE_NOMEM || cause == SQLITE_CANTOPEN;
    const char *more = self->handle ? advice(self, cause) : NULL;
    problem_set(&self->failure, passing ? PROBLEM_UNAVAILABLE : PROBLEM_INTERNAL, "storage: %s%s%s",
                code == sqlite3_errcode(self->handle) ? sqlite3_errmsg(self->handle)
                                                      : sqlite3_errstr(code),
                more ? ": " : "", more ? more : "");
}

database *sql_open(const char *path, int flags, problem *error) {
    if (!sqlite3_threadsafe()) {
        problem_set(error, PROBLEM_INTERNAL, "this SQLite was built without threads");
        return NULL;
    }
    database *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    const int code = sqlite3_open_v2(path, &self->handle, flags | SQLITE_OPEN_NOMUTEX, NULL);
    if (code == SQLITE_OK) {
        sqlite3_busy_timeout(self->handle, BUSY_TIMEOUT_MS);
        return self;
    }
    fail(self, code);
    *error = self->failure;
    sql_close(self);
    return NULL;
}

void sql_close(database *self) {
    if (!self)
        return;
    for (size_t i = 0; i < BUFFER_COUNT(prepared, &self->statements); i++)
        sqlite3_finalize(BUFFER_ITEMS(prepared, &self->statements)[i].statement);
    buffer_release(&self->statements);
    sqlite3_close(self->handle);
    free(self);
}

void sql_remove_files(const char *path) {
    static const char *const suffixes[] = {"-wal", "-shm", "-journal", ""};
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        char name[PATH_MAX];
        text_format(name, sizeof name, "%s%s", path, suffixes[i]);
        unlink(name);
    }
}

static sqlite3_stmt *prepare(database *self, const char *sql) {
    for (size_t i = 0; i < BUFFER_COUNT(prepared, &self->statements); i++)
        if (BUFFER_ITEMS(prepared, &self->statements)[i].sql == sql)
            return BUFFER_ITEMS(prepared, &self->statements)[i].statement;
    prepared fresh = {sql, NULL};
    const int code = buffer_reserve(&self->statements, sizeof fresh)
                         ? sqlite3_prepare_v3(self->handle, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                              &fresh.statement, NULL)
                         : SQLITE_NOMEM;
    self->statements.failed = false;
    if (code == SQLITE_OK)
        buffer_append(&self->statements, &fresh, sizeof fresh);
    else
        fail(self, code);
    return fresh.statement;
}

static int bind_value(sqlite3_stmt *statement, int index, const sql_value *value) {
    const span bytes = value->bytes;
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, index, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, index, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text64(statement, index, bytes.start, bytes.length, SQLITE_STATIC,
                                   SQLITE_UTF8);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(statement, index, bytes.start, bytes.length, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, index);
    }
}

sqlite3_stmt *sql_query(database *self, const char *sql, const sql_value *args) {
    sqlite3_stmt *query = self->failure.kind == PROBLEM_NONE ? prepare(self, sql) : NULL;
    sqlite3_reset(query);
    for (int i = 0; query && args && args[i].type; i++) {
        const int code = bind_value(query, i + 1, &args[i]);
        if (code != SQLITE_OK)
            fail(self, code);
    }
    return query;
}

bool sql_row(database *self, sqlite3_stmt *query) {
    if (self->failure.kind != PROBLEM_NONE)
        return false;
    const int code = sqlite3_step(query);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        fail(self, code);
    return code == SQLITE_ROW;
}

int64_t sql_run(database *self, const char *sql, const sql_value *args) {
    sqlite3_stmt *statement = sql_query(self, sql, args);
    while (sql_row(self, statement))
        continue;
    return self->failure.kind == PROBLEM_NONE ? sqlite3_changes64(self->handle) : 0;
}

int64_t sql_number(database *self, const char *sql, const sql_value *args, int64_t otherwise) {
    sqlite3_stmt *query = sql_query(self, sql, args);
    const int64_t number = sql_row(self, query) ? sql_column_or(query, 0, otherwise) : otherwise;
    const int code = sqlite3_reset(query);
    if (code != SQLITE_OK)
        fail(self, code);
    return number;
}

void sql_script(database *self, const char *sql) {
    const int code = self->failure.kind == PROBLEM_NONE
                         ? sqlite3_exec(self->handle, sql, NULL, NULL, NULL)
                         : SQLITE_OK;
    if (code != SQLITE_OK)
        fail(self, code);
}

int64_t sql_column_or(sqlite3_stmt *query, int column, int64_t otherwise) {
    return sqlite3_column_type(query, column) == SQLITE_NULL ? otherwise
                                                             : sqlite3_column_int64(query, column);
}

span sql_column_bytes(sqlite3_stmt *query, int column) {
    const char *bytes = sqlite3_column_blob(query, column);
    return bytes ? (span){bytes, (size_t)sqlite3_column_bytes(query, column)} : span_of("");
}

bool sql_ok(database *self, problem *error) {
    for (size_t i = 0; i < BUFFER_COUNT(prepared, &self->statements); i++)
        sqlite3_reset(BUFFER_ITEMS(prepared, &self->statements)[i].statement);
    if (self->failure.kind == PROBLEM_NONE)
        return true;
    *error = self->failure;
    self->failure.kind = PROBLEM_NONE;
    return false;
}

int64_t sql_checksum(span bytes) {
    return (int64_t)crc32_z(0, (const Bytef *)bytes.start, bytes.length);
}

sqlite3 *sql_handle(database *self) {
    return self->handle;
}
