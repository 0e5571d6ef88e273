#include "server/store/migrate.h"

#include <endian.h>
#include <stdio.h>

enum { APPLICATION_ID = 0x4361726e }; /* "Carn" */

/* In SQLite's file header, in 32-bit words. */
enum { USER_VERSION_WORD = 15, APPLICATION_ID_WORD = 17, HEADER_WORDS = 25 };

static int64_t count_of(const embedded_file *migrations) {
    int64_t count = 0;
    while (migrations[count].name)
        count++;
    return count;
}

static bool check_version(const char *path, int64_t version, int64_t known, problem *error) {
    return version <= known ||
           problem_set(error, PROBLEM_CONFLICT,
                       "%s was written by a newer Cairn (schema %lld, and this one knows %lld); "
                       "it is untouched: upgrade Cairn to open it",
                       path, (long long)version, (long long)known);
}

static bool refuse_foreign(const char *path, problem *error) {
    return problem_set(error, PROBLEM_CONFLICT, "%s is not a Cairn database; it is untouched",
                       path);
}

/* Reads the header directly, because even looking through SQLite creates files beside it. */
static bool check_header(const char *path, int64_t known, problem *error) {
    uint32_t header[HEADER_WORDS] = {0};
    FILE *file = fopen(path, "rbe");
    const size_t size = file ? fread(header, 1, sizeof header, file) : 0;
    if (file)
        fclose(file);
    const uint32_t application = be32toh(header[APPLICATION_ID_WORD]);
    if (size > 0 && (memcmp(header, "SQLite format 3", 16) != 0 ||
                     (application != 0 && application != APPLICATION_ID)))
        return refuse_foreign(path, error);
    return check_version(path, be32toh(header[USER_VERSION_WORD]), known, error);
}

/* The header lags while a newer schema is still in the write-ahead log, so ask SQLite too. */
static bool check_content(database *db, const char *path, int64_t known, int64_t *version,
                          problem *error) {
    *version = sql_number(db, "PRAGMA user_version", NULL, 0);
    const bool ours = sql_number(db, "PRAGMA application_id", NULL, 0) == APPLICATION_ID;
    const bool empty = sql_number(db, "SELECT count(*) FROM sqlite_schema", NULL, 0) == 0;
    if (!sql_ok(db, error))
        return problem_prefix(error, "%s", path);
    if (*version < 0 || !(ours || empty))
        return refuse_foreign(path, error);
    return check_version(path, *version, known, error);
}

static bool apply(database *db, const embedded_file *migration, int64_t version, problem *error) {
    char stamp[96];
    text_format(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %lld",
                APPLICATION_ID, (long long)version);
    sql_script(db, "BEGIN IMMEDIATE");
    sql_script(db, (const char *)migration->data);
    sql_script(db, stamp);
    sql_script(db, "COMMIT");
    return sql_ok(db, error) || problem_prefix(error, "migration %s", migration->name);
}

static bool upgrade(database *db, int64_t version, const embedded_file *migrations,
                    problem *error) {
    sql_script(db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                   "PRAGMA journal_size_limit = 67108864");
    for (; migrations[version].name; version++)
        if (!apply(db, &migrations[version], version + 1, error))
            return false;
    /* Only now: a migration that rebuilds a table must not set off its cascades. */
    sql_script(db, "PRAGMA foreign_keys = ON");
    return sql_ok(db, error);
}

/* Opens it only if it is ours, and of a schema that we know. */
static database *open_known(const char *path, int flags, int64_t known, int64_t *version,
                            problem *error) {
    database *db = check_header(path, known, error) ? sql_open(path, flags, error) : NULL;
    if (!db)
        return NULL;
    sqlite3_db_config(sql_handle(db), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    if (!check_content(db, path, known, version, error)) {
        sql_close(db);
        return NULL;
    }
    sqlite3_db_config(sql_handle(db), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    return db;
}

database *migrate_open(const char *path, const embedded_file *migrations, problem *error) {
    int64_t version;
    database *db = open_known(path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE,
                              count_of(migrations), &version, error);
    if (db && upgrade(db, version, migrations, error))
        return db;
    sql_close(db);
    return NULL;
}

/* For writing, because a reader would leave the write-ahead log's files behind it. */
database *migrate_open_as_is(const char *path, int64_t *version, problem *error) {
    return open_known(path, SQLITE_OPEN_READWRITE, count_of(embedded_migrations), version, error);
}
