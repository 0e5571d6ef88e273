/* Puts together all that a session knows of the ground: its prior map, its rovers' grids, and what
 * their sonars add to those. */
#ifndef SERVER_MISSION_ESTIMATORS_SESSION_ATLAS_H
#define SERVER_MISSION_ESTIMATORS_SESSION_ATLAS_H

#include "core/occupancy/atlas.h"
#include "server/mission/session_view.h"

typedef struct {
    cairn_atlas atlas;
    cairn_survey_input sonar;
    uint64_t readings_left_off; /* Other than those that the grids count. */
    buffer evidence, certainty, soundings, patches;
} session_atlas;

/* Gathers all but what sonar adds, from a view of the maps lane, which must outlive it. The caller
 * releases it, after a failure too. */
bool session_atlas_gather(session_atlas *self, const session_view *view, cairn_sonar_method method,
                          problem *error);

/* Solves what is needed, and adds it. See cairn_survey_update for `slack`. */
bool session_atlas_add_sonar(session_atlas *self, const session_view *view, double slack,
                             problem *error);

void session_atlas_release(session_atlas *self);

#endif
