#include "tests/server/store/scratch.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static char folder[] = "/tmp/cairn-test-XXXXXX";
static store *opened;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void clean_up(void) {
    store_close(opened);
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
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
