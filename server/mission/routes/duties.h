/* The tasks that are in force along a part of a rover's log, with the routes that they repeat.
 * They are read with the records, since giving a task revises the log. */
#ifndef SERVER_MISSION_ROUTES_DUTIES_H
#define SERVER_MISSION_ROUTES_DUTIES_H

#include "server/mission/routes/taught_route.h"
#include "server/mission/task.h"

struct route_shelf;

typedef struct {
    task given;
    taught_route *route; /* NULL unless it is a repeat. */
} duty;

/* Oldest first. Start from {0}. */
typedef struct duties {
    buffer list;
} duties;

/* Replaces them with those for `frames`, which follow the time `after`, and for the record to come.
 * Call it in the read that gave the frames, and then duties_fetch_routes outside it. */
bool duties_load(duties *self, database *db, int64_t rover, cairn_time after, span frames,
                 problem *error);
bool duties_fetch_routes(duties *self, struct route_shelf *shelf, problem *error);

/* The repeat that applies to a record at `t`. NULL if the task then is another, or `self` is NULL.
 */
const duty *duties_repeat_at(const duties *self, cairn_time t);

void duties_release(duties *self);

#endif
