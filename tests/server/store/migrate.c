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
