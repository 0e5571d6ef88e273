/* Learning a route by replaying its lesson.
 *
 * The rover is followed by dead reckoning alone. A fix would put a jump in the route, and the rover
 * that repeats it may have none. */
#ifndef SERVER_MISSION_ROUTES_LEARNING_H
#define SERVER_MISSION_ROUTES_LEARNING_H

#include "core/route/route.h"
#include "server/store/routes.h"

/* Says why, if the lesson teaches nothing. The caller destroys the route. */
cairn_route *lesson_learn(const stored_lesson *lesson, problem *error);

#endif
