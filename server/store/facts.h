/* All that a session has stored besides its descriptions, logs and files, as rows that another
 * database can take in: tasks and the routes that they pin, alerts, hazards, marks, commands and
 * rescues. Each row is a line of JSON, {"table", "row"}, with its columns by name. */
#ifndef SERVER_STORE_FACTS_H
#define SERVER_STORE_FACTS_H

#include "server/store/store.h"

/* A row's id where it came from, and here. */
typedef struct {
    int64_t there, here;
} id_pair;

/* By `there`, for qsort. */
int id_pair_compare(const void *first, const void *second);

/* The first is what operators put in, without what the station made of it. */
typedef enum { FACTS_GIVEN, FACTS_ALL } fact_scope;

bool facts_write(database *db, int64_t session, fact_scope scope, buffer *out, problem *error);

/* Adds the rows to a new session, with ids of its own. `rovers` is of id_pairs, in the order of
 * `there`. No row can come to refer to anything outside the session. */
bool facts_read(database *db, int64_t session, const buffer *rovers, span lines, problem *error);

#endif
