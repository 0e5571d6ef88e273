/* Every length in teaching and tracking, from the reach of the landmark sensor. So one set of rules
 * serves a camera in a room and a laser in a park. */
#ifndef CAIRN_ROUTE_SCALES_H
#define CAIRN_ROUTE_SCALES_H

#include <math.h>

#include "core/pose/belief.h"

/* A turn of one radian counts as driving this far. */
static inline double turn_length(double reach) {
    return reach / 35;
}

static inline double travel_of(cairn_pose step, double reach) {
    return sqrt(step.x * step.x + step.y * step.y) + turn_length(reach) * fabs(step.theta);
}

static inline double keyframe_spacing(double reach) {
    return reach / 150;
}

static inline double stretch_length(double reach) {
    return reach / 24;
}

/* The travel over which a view becomes a new one. */
static inline double view_length(double reach) {
    return reach / 7;
}

/* How far to either side a rover is still on the route. */
static inline double corridor_width(double reach) {
    return 0.6 * sqrt(reach);
}

/* Variances of a step of odometry. */
typedef struct {
    double position, heading;
} step_doubt;

static inline step_doubt doubt_of(cairn_pose step, cairn_odometry_noise noise, double reach) {
    const double driven = sqrt(step.x * step.x + step.y * step.y);
    /* The bias counts as noise that adds up to as much over a view. */
    const double heading =
        cairn_square(noise.heading) + cairn_square(noise.bias) * view_length(reach);
    /* Even odometry that is said to be exact slips a little, in turns too. */
    const double travel = travel_of(step, reach);
    return (step_doubt){(cairn_square(noise.position) + 1e-5) * travel,
                        heading * driven + cairn_square(noise.turn) * fabs(step.theta) +
                            1e-6 * travel};
}

#endif
