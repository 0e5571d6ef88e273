/* A store in a temporary folder, which is closed and removed when the test ends. */
#ifndef TESTS_SERVER_STORE_SCRATCH_H
#define TESTS_SERVER_STORE_SCRATCH_H

#include "server/store/store.h"
#include "tests/unit/unit.h"

/* It holds one rover, whose id is 1. Call it once in a test. */
store *scratch_store(void);

/* A database as the first version wrote it: a rover, a chunk, a token and an alert. */
void scratch_write_first_schema(const char *path);

#endif
