/* The data folder and its database. Safe from any thread.
 *
 * All work is done in a callback that gets a connection inside a transaction. Reads see one moment
 * and never wait. Writes that arrive together share one commit, and so one wait for the disk. */
#ifndef SERVER_STORE_STORE_H
#define SERVER_STORE_STORE_H

#include <limits.h>

#include "server/store/sql.h"

#define DATABASE_NAME "cairn.db"
#define FOLDER_NAME_LIMIT (PATH_MAX - 64) /* Which leaves room for the files in it. */

typedef struct store store;

/* Returns false to refuse. It need not check for SQL errors: those fail the work by themselves. */
typedef bool store_work(database *db, void *context, problem *error);

/* Creates the folder if need be, and holds it against other stations until closed. */
store *store_open(const char *folder, problem *error);
void store_close(store *self);

bool store_read(store *self, store_work *work, void *context, problem *error);

/* True means that the work is on disk; false, that none of it is. May run on another thread. */
bool store_write(store *self, store_work *work, void *context, problem *error);

const char *store_folder(const store *self);

/* Random, and fixed when the database was created. */
const char *store_station_id(const store *self);

uint64_t store_commit_count(const store *self);

#endif
