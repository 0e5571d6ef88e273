/* What a rover did and saw while it was taught: the input from which a route is learned. */
#ifndef CAIRN_ROUTE_LESSON_H
#define CAIRN_ROUTE_LESSON_H

#include "core/base/array.h"
#include "core/base/status.h"
#include "core/base/time.h"
#include "core/pose/belief.h"
#include "core/route/sighting.h"

enum { CAIRN_LESSON_STOP_LIMIT = 500000 };

/* A moment at which the rover had moved on from the last. */
typedef struct {
    double tau;      /* Seconds after the first. */
    cairn_pose step; /* From the last, by odometry. */
    cairn_pose pose; /* In the route's frame, once it has been worked out. */
    size_t first_sighting, sighting_count;
} cairn_lesson_stop;

typedef struct {
    double reach; /* Of the landmark sensor that sees furthest. Every scale follows from it. */
    cairn_odometry_noise noise;
    cairn_time first_t, last_t;
    cairn_pose pending; /* Since the last stop. */
    cairn_array stops, sightings;
} cairn_lesson;

/* The caller releases it. */
cairn_lesson cairn_lesson_start(double reach, cairn_odometry_noise noise);
void cairn_lesson_release(cairn_lesson *self);

/* Call for every time in order, from the route's first record on. `step` is the dead-reckoned
 * motion since the call before, and is not read on the first. CAIRN_OVER_LIMIT past the limit on
 * stops. */
cairn_status cairn_lesson_add(cairn_lesson *self, cairn_time t, cairn_pose step,
                              const cairn_view *view);

/* Metres driven. */
double cairn_lesson_length(const cairn_lesson *self);

#endif
