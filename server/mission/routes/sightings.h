/* A rover's landmark sensors and what they report, as the core takes them. */
#ifndef SERVER_MISSION_ROUTES_SIGHTINGS_H
#define SERVER_MISSION_ROUTES_SIGHTINGS_H

#include "core/route/sighting.h"
#include "server/mission/description.h"
#include "server/mission/instant.h"

/* The largest `max` of its landmark sensors; 0 if it has none. */
double landmark_reach(const rover_description *rover);

cairn_landmark_sensor landmark_sensor_of(const sensor_description *sensor);

/* Replaces `view` with what the described landmark sensors see. True if any of them reported, even
 * an empty list. See cairn_view_add for `expected`. */
bool view_of(const instant *now, const rover_description *rover, const cairn_expectation *expected,
             cairn_view *view);

#endif
