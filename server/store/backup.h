/* A copy of a data folder, whether or not a station is running on it. */
#ifndef SERVER_STORE_BACKUP_H
#define SERVER_STORE_BACKUP_H

#include <stdint.h>

#include "server/base/problem.h"

typedef struct {
    int64_t sessions, records, bytes;
} backup_totals;

/* Makes `to` a data folder that holds one moment of `from`, checked and on disk. It never replaces
 * a database, and after a failure or a kill `to` has none. */
bool backup_write(const char *from, const char *to, backup_totals *totals, problem *error);

#endif
