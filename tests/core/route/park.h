/* A winding drive among landmarks, and a rover that can be driven there and senses them. */
#ifndef TESTS_CORE_ROUTE_PARK_H
#define TESTS_CORE_ROUTE_PARK_H

#include "core/route/tracker.h"

#define PARK_PERIOD 0.1
#define PARK_REACH 20.0

enum { PARK_LANDMARK_LIMIT = 8192 };

extern const cairn_odometry_noise park_noise;
extern const cairn_landmark_sensor park_eye;

typedef struct {
    cairn_random dice;
    double clutter;                    /* False sightings in a view, on average. */
    const cairn_expectation *expected; /* For choosing among too many; may be NULL. */
    size_t landmark_count;
    cairn_point landmarks[PARK_LANDMARK_LIMIT];
} park;

/* The velocity that the teacher holds over a step. */
typedef cairn_twist park_script(size_t step);

/* Eastwards at 2 m/s, weaving. */
park_script park_weave;

/* Where a script has led after so many steps. */
cairn_pose park_pose_after(park_script *script, size_t steps);

/* Puts a landmark every two metres or so, on either side of the x axis from `from` to `to`. */
void park_plant(park *self, uint64_t seed, double from, double to);

cairn_view park_look(park *self, cairn_pose from);

/* Moves `pose` for a period, and returns what odometry makes of that. */
cairn_pose park_drive(park *self, cairn_pose *pose, cairn_twist velocity);

/* `route` is NULL if it is refused. */
cairn_route_outcome park_teach(park *self, park_script *script, size_t steps, cairn_route **route);

#endif
