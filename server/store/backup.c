#include "server/store/backup.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "server/base/folder.h"
#include "server/store/chunk.h"
#include "server/store/migrate.h"
#include "server/store/store.h"

enum { FIRST_SCHEMA_WITH_CHECKSUMS = 9 };

typedef struct {
    const char *to;
    char source[PATH_MAX], partial[PATH_MAX], whole[PATH_MAX];
    int64_t schema;
    backup_totals *totals;
} backup;

/* In one step, and so in one read transaction: smaller ones would start again at every commit. */
static bool copy_pages(database *source, database *copy, problem *error) {
    sqlite3_backup *pages =
        sqlite3_backup_init(sql_handle(copy), "main", sql_handle(source), "main");
    const int stepped = pages ? sqlite3_backup_step(pages, -1) : sqlite3_errcode(sql_handle(copy));
    const int finished = sqlite3_backup_finish(pages);
    return (stepped == SQLITE_DONE && finished == SQLITE_OK) ||
           problem_set(error, PROBLEM_INTERNAL, "storage: %s",
                       sqlite3_errstr(stepped == SQLITE_DONE ? finished : stepped));
}

static bool check_pages(database *copy, problem *error) {
    sqlite3_stmt *query = sql_query(copy, "PRAGMA integrity_check(1)", NULL);
    if (!sql_row(copy, query))
        return false;
    const span verdict = sql_column_bytes(query, 0);
    return span_is(verdict, "ok") ||
           problem_set(error, PROBLEM_INTERNAL, "the database is damaged: %.*s",
                       SPAN_SHOWN(verdict));
}

static bool check_copy(const backup *self, database *copy, problem *error) {
    const bool sound = check_pages(copy, error) &&
                       (self->schema < FIRST_SCHEMA_WITH_CHECKSUMS || chunks_check(copy, error));
    return sql_ok(copy, error) && sound;
}

static bool finish_copy(const backup *self, database *copy, problem *error) {
    /* A new id, so that no cache of the original's later life is taken for the copy's. */
    sql_script(copy, "UPDATE station SET id = lower(hex(randomblob(8)))");
    /* One file, which can be read where nothing can be written. */
    sql_script(copy, "PRAGMA journal_mode = DELETE");
    *self->totals = (backup_totals){
        sql_number(copy, "SELECT count(*) FROM sessions", NULL, 0),
        sql_number(copy, "SELECT sum(records) FROM rovers", NULL, 0),
        sql_number(copy, "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size",
                   NULL, 0)};
    return sql_ok(copy, error);
}

static bool refuse_folder(const backup *self, problem *error) {
    return problem_set(error, PROBLEM_INTERNAL, "cannot write to %s: %s", self->to,
                       strerror(errno));
}

static bool write_copy(const backup *self, database *source, problem *error) {
    if (access(self->whole, F_OK) == 0)
        return problem_set(error, PROBLEM_CONFLICT,
                           "%s exists, and is untouched: name a new folder", self->whole);
    sql_remove_files(self->partial);
    database *copy = sql_open(self->partial, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, error);
    const bool copied = copy && copy_pages(source, copy, error) && check_copy(self, copy, error) &&
                        finish_copy(self, copy, error);
    sql_close(copy);
    if (copied && rename(self->partial, self->whole) == 0)
        return true;
    if (copied)
        refuse_folder(self, error);
    sql_remove_files(self->partial);
    return false;
}

/* Locked as a station locks it, so that neither one nor a second backup can come between. */
static bool write_locked(const backup *self, database *source, problem *error) {
    const int folder = folder_hold(self->to);
    if (folder < 0)
        return errno == EWOULDBLOCK ? problem_set(error, PROBLEM_CONFLICT, "%s is in use", self->to)
                                    : refuse_folder(self, error);
    const bool written =
        write_copy(self, source, error) && (fsync(folder) == 0 || refuse_folder(self, error));
    close(folder);
    return written;
}

bool backup_write(const char *from, const char *to, backup_totals *totals, problem *error) {
    backup self = {.to = to, .totals = totals};
    if (strlen(from) > FOLDER_NAME_LIMIT || strlen(to) > FOLDER_NAME_LIMIT)
        return problem_set(error, PROBLEM_INVALID, "a folder's name is too long");
    text_format(self.source, sizeof self.source, "%s/" DATABASE_NAME, from);
    text_format(self.whole, sizeof self.whole, "%s/" DATABASE_NAME, to);
    text_format(self.partial, sizeof self.partial, "%s.partial", self.whole);
    if (access(self.source, R_OK) != 0)
        return problem_set(error, PROBLEM_NOT_FOUND, "cannot read %s: %s", self.source,
                           strerror(errno));
    database *source = migrate_open_as_is(self.source, &self.schema, error);
    const bool written = source && write_locked(&self, source, error);
    sql_close(source);
    return written;
}
