/* Cutting a lesson out of a rover's log. */
#ifndef SERVER_MISSION_ROUTES_EXCERPT_H
#define SERVER_MISSION_ROUTES_EXCERPT_H

#include "server/mission/log_walk.h"

/* Appends the motion and landmarks of the stretch's records, packed, and narrows it to the times of
 * the first and last. Those two times are kept even with nothing at them, since a route's clock
 * runs from one to the other. Refuses a stretch with no records. */
bool excerpt_take(store *storage, log_stretch *stretch, buffer *frames, problem *error);

#endif
