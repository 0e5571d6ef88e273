/* The station's taught routes. It keeps the last used in memory, and learns the others again from
 * the store. Safe from any thread, but never to be called inside the store's work or under the
 * mission's lock: it reads the store, and may wait its turn to learn. */
#ifndef SERVER_MISSION_ROUTES_SHELF_H
#define SERVER_MISSION_ROUTES_SHELF_H

#include "server/mission/routes/excerpt.h"
#include "server/mission/routes/taught_route.h"

typedef struct route_shelf route_shelf;

/* NULL for lack of memory. */
route_shelf *route_shelf_open(store *storage);
void route_shelf_close(route_shelf *self);

/* One version, whether or not it still has its name. The caller releases it. */
taught_route *route_shelf_get(route_shelf *self, int64_t id, problem *error);

/* Learns a route from a stretch of a log, and creates or replaces it. `entry` comes with its names
 * and `lesson` with its description, and the rest of both is filled in. */
bool route_shelf_teach(route_shelf *self, route_entry *entry, stored_lesson *lesson,
                       log_stretch stretch, bool *created, problem *error);

bool route_shelf_write(route_shelf *self, const char *name, route_writer *write, buffer *out,
                       problem *error);

#endif
