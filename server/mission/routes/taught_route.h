/* One version of a route, learned from its lesson. It is counted, and never changes once it is
 * shared, so any thread may read it. */
#ifndef SERVER_MISSION_ROUTES_TAUGHT_ROUTE_H
#define SERVER_MISSION_ROUTES_TAUGHT_ROUTE_H

#include <jansson.h>
#include <stdatomic.h>

#include "core/route/route.h"
#include "server/store/routes.h"

typedef struct {
    atomic_size_t owners;
    int64_t id;
    char name[NAME_SIZE];
    route_summary summary;
    cairn_route *learned;
} taught_route;

/* The summary's length and counts are those learned now, not the entry's. */
taught_route *taught_route_learn(const route_entry *entry, const stored_lesson *lesson,
                                 problem *error);

/* Both take NULL. */
taught_route *taught_route_share(taught_route *self);
void taught_route_release(taught_route *self);

/* New JSON, or NULL for lack of memory. */
json_t *route_summary_json(const char *name, const route_summary *summary);

/* The summary with the keyframes and landmarks, in the route's own frame; the keyframes alone. */
typedef void route_writer(buffer *out, const taught_route *self);
route_writer taught_route_write_json, taught_route_write_csv;

#endif
