/* The tracking estimator's state: how a rover is getting on with the route that it is repeating. */
#ifndef SERVER_MISSION_ESTIMATORS_TRACKING_H
#define SERVER_MISSION_ESTIMATORS_TRACKING_H

#include "core/guidance/follower.h"
#include "server/mission/estimates.h"

typedef struct {
    int64_t task_id; /* 0 while the task is no repeat. Nothing else then means anything. */
    int64_t route_id;
    char route_name[NAME_SIZE];
    double duration;
    bool has_begun, has_looked, finished;
    cairn_pose reckoned; /* The pose by dead reckoning alone. */
    double tau;
    cairn_pose offset;
    cairn_tracker tracker;
    cairn_obstacles obstacles;
} tracking;

/* For the route lane's estimates. `period` is that of the advice. */
cairn_following tracking_follow(const estimates *latest, const cairn_route *route,
                                const rover_description *rover, cairn_hazards hazards,
                                double period);

#endif
