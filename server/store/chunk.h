/* A stored piece of a log, as the files that read and write the table `chunks` share it. */
#ifndef SERVER_STORE_CHUNK_H
#define SERVER_STORE_CHUNK_H

#include "server/store/sql.h"

#define CHUNK_COLUMNS "first_t, last_t, frames, checksum"

typedef struct {
    cairn_time first_t, last_t;
    span frames; /* They hold until the query next steps. */
} chunk;

/* From a row that begins with CHUNK_COLUMNS. False if it is damaged; its times are still set. */
bool chunk_read(sqlite3_stmt *row, chunk *found, problem *error);

/* Reads every chunk of every log. False at the first that is damaged. */
bool chunks_check(database *db, problem *error);

#endif
