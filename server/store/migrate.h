/* Brings a database to this version's schema. Its user_version counts the migrations applied. */
#ifndef SERVER_STORE_MIGRATE_H
#define SERVER_STORE_MIGRATE_H

#include "server/base/embedded.h"
#include "server/store/sql.h"

/* Opens or creates the database, for writing. Each migration applies whole or not at all. One from
 * a newer version, or from another program, is refused with not a byte changed. */
database *migrate_open(const char *path, const embedded_file *migrations, problem *error);

/* Opens one that exists, with the same refusals, and applies nothing. */
database *migrate_open_as_is(const char *path, int64_t *version, problem *error);

#endif
