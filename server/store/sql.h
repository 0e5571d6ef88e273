/* A SQLite connection, for one thread at a time.
 *
 * The first error sticks and turns later calls into nothing, so a run of statements reads straight
 * through and is checked once, with sql_ok. Statements are prepared once, and found again by the
 * address of their text, which must be a literal. Values are only ever bound. */
#ifndef SERVER_STORE_SQL_H
#define SERVER_STORE_SQL_H

#include <sqlite3.h>
#include <stdint.h>

#include "core/base/time.h"
#include "server/base/buffer.h"

typedef struct database database;

typedef struct {
    int type; /* SQLITE_INTEGER and its kin; 0 ends a list. */
    int64_t integer;
    double real;
    span bytes; /* Not copied: it must hold while the statement runs. */
} sql_value;

#define SQL_ARGS(...) ((const sql_value[]){__VA_ARGS__, {0}})

static inline sql_value sql_int(int64_t value) {
    return (sql_value){.type = SQLITE_INTEGER, .integer = value};
}

static inline sql_value sql_real(double value) {
    return (sql_value){.type = SQLITE_FLOAT, .real = value};
}

static inline sql_value sql_text(const char *text) {
    return (sql_value){.type = SQLITE_TEXT, .bytes = span_of(text)};
}

/* NULL for no bytes. */
static inline sql_value sql_blob(const void *bytes, size_t size) {
    return (sql_value){.type = bytes ? SQLITE_BLOB : SQLITE_NULL, .bytes = {bytes, size}};
}

/* NULL for no text, and for empty text. */
static inline sql_value sql_text_or_null(const char *text) {
    return text && *text ? sql_text(text) : sql_blob(NULL, 0);
}

/* NULL for CAIRN_DAWN and CAIRN_NEVER. */
static inline sql_value sql_time(cairn_time t) {
    const bool real = t != CAIRN_DAWN && t != CAIRN_NEVER;
    return (sql_value){.type = real ? SQLITE_INTEGER : SQLITE_NULL, .integer = t};
}

/* `flags` are those of sqlite3_open_v2. */
database *sql_open(const char *path, int flags, problem *error);
void sql_close(database *self);

/* Deletes a database that is not open, with the files that SQLite keeps beside it. */
void sql_remove_files(const char *path);

/* Starts a query; `args` may be NULL. Step through it with sql_row, and leave it at any time. */
sqlite3_stmt *sql_query(database *self, const char *sql, const sql_value *args);
bool sql_row(database *self, sqlite3_stmt *query);

/* Runs a statement to its end. Returns how many rows it changed. */
int64_t sql_run(database *self, const char *sql, const sql_value *args);

/* The first column of the first row; `otherwise` if there is none, or it is NULL. */
int64_t sql_number(database *self, const char *sql, const sql_value *args, int64_t otherwise);

/* Runs any number of statements, without keeping them. */
void sql_script(database *self, const char *sql);

/* Columns. Text and bytes hold until the query next steps. */
int64_t sql_column_or(sqlite3_stmt *query, int column, int64_t otherwise);
span sql_column_bytes(sqlite3_stmt *query, int column);

/* Ends unfinished queries, and reports and forgets the first error since the last call. */
bool sql_ok(database *self, problem *error);

/* CRC-32, to store beside a blob: SQLite itself does not notice a changed byte in one. */
int64_t sql_checksum(span bytes);

sqlite3 *sql_handle(database *self);

#endif
