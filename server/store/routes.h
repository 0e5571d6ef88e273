/* Taught routes, by name. Each is kept as the lesson from which it is learned.
 *
 * A version that is replaced or deleted loses its name, and stays while a task refers to it. */
#ifndef SERVER_STORE_ROUTES_H
#define SERVER_STORE_ROUTES_H

#include "server/store/store.h"

enum { STORED_ROUTE_LIMIT = 1000 };

typedef struct {
    char session[NAME_SIZE], rover[NAME_SIZE];
    cairn_time first_t, last_t;
    char taught_by[NAME_SIZE];
    cairn_time taught_at;
    double length;
    int64_t keyframe_count, landmark_count;
} route_summary;

typedef struct {
    int64_t id;           /* Of one version. */
    char name[NAME_SIZE]; /* That it was taught under. */
    route_summary summary;
} route_entry;

/* Start from {0}. */
typedef struct {
    buffer description; /* The teacher's, as JSON. */
    buffer frames;
} stored_lesson;

void stored_lesson_release(stored_lesson *self);

/* Creates or replaces the entry, and sets its id. */
bool routes_save(store *self, route_entry *entry, const stored_lesson *lesson, bool *created,
                 problem *error);

/* The version that has the name now, or 0. */
int64_t routes_find_id(database *db, const char *name);

/* Both fill in the entry, and its lesson unless `lesson` is NULL. */
bool routes_find(store *self, const char *name, route_entry *entry, stored_lesson *lesson,
                 problem *error);
bool routes_find_version(store *self, int64_t id, route_entry *entry, stored_lesson *lesson,
                         problem *error);

bool routes_remove(store *self, const char *name, problem *error);

/* Appends a route_entry for each that has a name, by name. */
bool routes_select(store *self, buffer *entries, problem *error);

#endif
