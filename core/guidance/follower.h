/* Drives a rover along a taught route: the controller and the obstacle avoidance that Pradalier and
 * Bessière only cite (section 7).
 *
 * It feeds forward the taught speed and turn, and steers towards a line beside the route. That line
 * is the route itself, unless trial runs against the obstacles favour another. It keeps no state,
 * and allocates nothing. */
#ifndef CAIRN_GUIDANCE_FOLLOWER_H
#define CAIRN_GUIDANCE_FOLLOWER_H

#include "core/guidance/obstacles.h"
#include "core/guidance/vehicle.h"
#include "core/route/tracker.h"

enum { CAIRN_TRIAL_STEPS = 48 };

typedef struct {
    const cairn_route *route;
    const cairn_tracker *tracker;
    cairn_vehicle vehicle;
    double period; /* Seconds for which the advice will be held. */
    const cairn_obstacles *obstacles;
    cairn_pose reckoned; /* The rover's pose in the obstacles' frame. */
} cairn_follow_request;

typedef struct {
    cairn_twist advice;
    bool blocked;
    size_t path_count;
    cairn_point path[CAIRN_TRIAL_STEPS]; /* Where it expects to go, in the body frame. */
} cairn_following;

/* A tracker that has yet to be located creeps straight ahead. One that is lost stands. */
cairn_following cairn_follow(const cairn_follow_request *request);

/* How far ahead it looks for obstacles. */
double cairn_follow_horizon(cairn_vehicle vehicle);

/* Whether the rover is at the route's end, and has reason to believe it. */
bool cairn_follow_is_done(const cairn_route *route, const cairn_tracker *tracker);

#endif
