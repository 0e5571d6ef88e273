#include "tests/server/store/scratch.h"

#include <stdlib.h>

#include "server/base/folder.h"
#include "server/store/migrate.h"

static char folder[] = "/tmp/cairn-test-XXXXXX";
static store *opened;

static void clean_up(void) {
    store_close(opened);
    folder_remove(folder);
}

static bool add_rover(database *db, void *context, problem *error) {
    (void)context, (void)error;
    sql_script(db,
               "INSERT INTO sessions (id, name, description, created_at) VALUES (1, 's', '{}', 0);"
               "INSERT INTO rovers (id, session_id, name, description, created_at)"
               " VALUES (1, 1, 'r', '{}', 0); CREATE TABLE tallies (number)");
    return true;
}

store *scratch_store(void) {
    problem error;
    ASSERT(mkdtemp(folder) && atexit(clean_up) == 0);
    opened = store_open(folder, &error);
    ASSERT_THAT(opened && store_write(opened, add_rover, NULL, &error), "%s", error.detail);
    return opened;
}

void scratch_write_first_schema(const char *path) {
    const embedded_file first_only[] = {embedded_migrations[0], {0}};
    problem error;
    database *db = migrate_open(path, first_only, &error);
    ASSERT_THAT(db, "%s", error.detail);
    sql_script(db,
               "INSERT INTO sessions (id, name, description, created_at) VALUES (1, 's', '{}', 0);"
               "INSERT INTO rovers (id, session_id, name, description, created_at)"
               " VALUES (1, 1, 'r', '{}', 0); INSERT INTO chunks VALUES (1, 5, 6, x'0102');"
               "INSERT INTO tokens VALUES (1, x'03', 'radio', 'viewer', '', '', 0);"
               "INSERT INTO alerts VALUES (7, 1, 1, 2, 'slip', 5, NULL, 0, 8, 'desk', 9, 'seen')");
    ASSERT_THAT(sql_ok(db, &error), "%s", error.detail);
    sql_close(db);
}
