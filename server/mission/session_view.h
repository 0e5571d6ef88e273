/* What a session's rovers show in one lane at one moment, and what they share. It keeps all that
 * alive, so that it can be read with no lock. */
#ifndef SERVER_MISSION_SESSION_VIEW_H
#define SERVER_MISSION_SESSION_VIEW_H

#include "server/mission/estimates.h"
#include "server/mission/fields/solution.h"
#include "server/mission/prior_map.h"
#include "server/mission/sonar_cache.h"

struct session;

struct session_view {
    session_description described;
    prior_map *prior; /* NULL for none. */
    sonar_cache *sonar;
    field_solution *fields;
    json_t *field_descriptions; /* NULL for none. */
    buffer rovers;              /* In the order of their names; only those that show something. */
};

typedef struct {
    int64_t id;
    estimates *shown;
} viewed_rover;

/* Needs the mission's lock. `newer`, if it has estimates, replaces what that rover shows. The
 * caller releases the view, after a failure too. */
bool session_view_take(session_view *self, const struct session *source, lane_id lane,
                       viewed_rover newer, problem *error);
void session_view_release(session_view *self);

static inline size_t session_view_count(const session_view *self) {
    return BUFFER_COUNT(viewed_rover, &self->rovers);
}

static inline const viewed_rover *session_view_rover(const session_view *self, size_t index) {
    return &BUFFER_ITEMS(const viewed_rover, &self->rovers)[index];
}

static inline const void *session_view_state(const session_view *self, size_t index,
                                             estimator_id id) {
    return session_view_rover(self, index)->shown->states[id];
}

#endif
