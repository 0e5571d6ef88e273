#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "server/store/migrate.h"
#include "tests/server/store/scratch.h"

static database *open_with(const char *path, const char *second, problem *error) {
    const embedded_file steps[] = {
        {"first", (const unsigned char *)"CREATE TABLE a (n); INSERT INTO a VALUES (1)", 0},
        {second ? "second" : NULL, (const unsigned char *)second, 0},
        {0}};
    return migrate_open(path, steps, error);
}

TEST(migrations_apply_once_and_whole_and_never_backwards) {
    char path[256];
    problem error;
    text_format(path, sizeof path, "%s/other.db", store_folder(scratch_store()));
    ASSERT(!open_with(path, "UPDATE a SET n = 50; nonsense", &error));
    ASSERT_CONTAINS(error.detail, "migration second");
    for (int i = 0; i < 2; i++) {
        database *db = open_with(path, "UPDATE a SET n = n + 1", &error);
        ASSERT(db && sql_number(db, "SELECT sum(n) FROM a", NULL, 0) == 2 && sql_ok(db, &error));
        sql_close(db);
        ASSERT(!open_with(path, NULL, &error));
        ASSERT_CONTAINS(error.detail, "newer");
    }
}

static int steps_to_live;

static int count_step(void *unused) {
    (void)unused;
    if (--steps_to_live == 0)
        raise(SIGKILL);
    return 0;
}

static int watch_connection(sqlite3 *db, char **complaint, const void *routines) {
    (void)complaint, (void)routines;
    sqlite3_progress_handler(db, 1, count_step, NULL);
    /* So that a migration's pages reach the disk before it commits. */
    return sqlite3_exec(db, "PRAGMA cache_size = 1", NULL, NULL, NULL);
}

/* Upgrades in a process that is killed after so many steps of SQLite's. False if it ended first. */
static bool killed_upgrading(const char *path, int steps) {
    const pid_t child = fork();
    if (child == 0) {
        problem error;
        steps_to_live = steps;
        sqlite3_auto_extension((void (*)(void))watch_connection);
        _exit(migrate_open(path, embedded_migrations, &error) ? 0 : 1);
    }
    int status;
    ASSERT(waitpid(child, &status, 0) == child && (WIFSIGNALED(status) || status == 0));
    return WIFSIGNALED(status);
}

/* Opens it as a station would, and describes its tables and what became of the one alert. */
static void describe_upgraded(const char *path, buffer *description) {
    problem error;
    database *db = migrate_open(path, embedded_migrations, &error);
    ASSERT_THAT(db, "%s", error.detail);
    sqlite3_stmt *query = sql_query(
        db,
        "SELECT ifnull(sql, '') FROM sqlite_schema UNION ALL SELECT comment FROM alerts UNION ALL"
        " SELECT count(*) FROM alert_events UNION ALL SELECT * FROM pragma_integrity_check",
        NULL);
    while (sql_row(db, query))
        buffer_printf(description, "%s;", (const char *)sqlite3_column_text(query, 0));
    ASSERT_THAT(sql_ok(db, &error), "%s", error.detail);
    sql_close(db);
}

TEST(a_kill_at_any_point_of_an_upgrade_loses_nothing) {
    char path[256];
    text_format(path, sizeof path, "%s/old.db", store_folder(scratch_store()));
    buffer expected = {0}, found = {0};
    scratch_write_first_schema(path);
    describe_upgraded(path, &expected);
    int kills = 0;
    for (bool killed = true; killed; kills += killed) {
        sql_remove_files(path);
        scratch_write_first_schema(path);
        killed = killed_upgrading(path, 1 + 7 * kills * kills);
        found.size = 0;
        describe_upgraded(path, &found);
        ck_assert_str_eq(buffer_text(&found), buffer_text(&expected));
    }
    ASSERT(kills >= 10);
    buffer_release(&expected);
    buffer_release(&found);
}
