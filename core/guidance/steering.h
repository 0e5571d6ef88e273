/* From a path to a velocity. */
#ifndef CAIRN_GUIDANCE_STEERING_H
#define CAIRN_GUIDANCE_STEERING_H

#include "core/guidance/navigation.h"
#include "core/guidance/path.h"
#include "core/guidance/terrain.h"

typedef struct {
    const cairn_vehicle *vehicle;
    const cairn_terrain *terrain;
    cairn_pose pose;
    double period; /* Seconds for which the rover will hold a velocity. */
} cairn_helm;

/* The point to steer for. */
typedef struct {
    cairn_point point;
    bool reverse;
    double to_stop; /* Metres until the path ends, or changes gear. */
    double astray;  /* Metres from the rover to the path. */
} cairn_aim;

/* Drops the waypoints that the rover has passed, and looks ahead. The path has two or more. */
cairn_aim cairn_steering_aim(const cairn_helm *helm, cairn_path *path);

/* Fills in all but the input's interest and echoes. */
void cairn_steering_assess(const cairn_helm *helm, const cairn_aim *aim,
                           cairn_navigation_input *input);

/* The velocity towards `turn` radians from the rover's heading: within its limits, and slowed until
 * it cannot take the rover into an obstacle before the next advice. */
cairn_twist cairn_steering_command(const cairn_helm *helm, const cairn_aim *aim, double turn);

#endif
