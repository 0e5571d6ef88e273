/* A session's hazards: those that operators marked, and one for each entrapment. */
#ifndef SERVER_STORE_HAZARDS_H
#define SERVER_STORE_HAZARDS_H

#include "core/guidance/hazard.h"
#include "server/store/store.h"

enum { HAZARD_LIMIT = 1000 };

typedef struct {
    int64_t id, alert_id; /* The second is 0 for none. */
    cairn_hazard ground;
    char rover[NAME_SIZE], marked_by[NAME_SIZE]; /* Empty for none. */
    cairn_time marked_at;
    cairn_time t; /* Of its alert; CAIRN_DAWN for none. */
} stored_hazard;

/* Marks an entrapment's hazard, or moves it. One that was removed stays removed. A new one
 * replaces those that earlier entrapments left within a quarter of its radius. */
void hazards_mark_trap(database *db, int64_t alert_id, cairn_hazard ground);

/* Sets its id and time. */
void hazards_add(database *db, int64_t session, stored_hazard *marked);

/* False if the session has no such hazard. */
bool hazards_remove(database *db, int64_t session, int64_t id, const char *by);

/* Appends up to HAZARD_LIMIT, newest first, but none whose alert is withdrawn. */
void hazards_in_force(database *db, int64_t session, buffer *found);

#endif
