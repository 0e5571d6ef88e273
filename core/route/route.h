/* A taught route: the sensory-motor trajectory of Pradalier and Bessière.
 *
 * Its frame is the rover's at the first record. That frame is true only locally, and drifts over a
 * long route, so a landmark is only ever expected from the stretches near where it was seen. A
 * route never changes, and any number of threads may read it. */
#ifndef CAIRN_ROUTE_ROUTE_H
#define CAIRN_ROUTE_ROUTE_H

#include <stdint.h>

#include "core/route/lesson.h"

typedef struct {
    double tau;
    cairn_pose pose;
    double travel; /* From the start: metres, with turns counted in. */
    /* On the way to the next; the last has those of the one before. */
    double speed; /* m/s, below 0 in reverse. */
    double turn_rate;
    uint32_t stretch;
} cairn_keyframe;

/* A few keyframes, and the landmarks to be expected from them: a part of `expected`. */
typedef struct {
    uint32_t first_keyframe, first, count;
} cairn_stretch;

typedef struct {
    double reach;
    double length, duration; /* metres driven, and seconds */
    size_t keyframe_count, stretch_count, landmark_count;
    cairn_keyframe *keyframes; /* At least two. */
    cairn_stretch *stretches;
    cairn_landmark *landmarks, *expected;
} cairn_route;

typedef enum {
    CAIRN_ROUTE_LEARNED,
    CAIRN_ROUTE_NO_MEMORY,
    CAIRN_ROUTE_NO_MOTION,    /* The rover drove less than cairn_route_shortest. */
    CAIRN_ROUTE_NO_LANDMARKS, /* None was seen from enough places. */
} cairn_route_outcome;

double cairn_route_shortest(double reach);

/* Linear in the lesson, whose poses it sets. The caller destroys `*route`, which is NULL after a
 * failure. */
cairn_route_outcome cairn_route_learn(cairn_lesson *lesson, cairn_route **route);
void cairn_route_destroy(cairn_route *self);

/* The keyframe nearest to a pose, found by going downhill from `start`. Where the route doubles
 * back on itself, it keeps to the side that `start` is on. */
size_t cairn_route_nearest(const cairn_route *self, cairn_pose pose, size_t start);

/* The same for a rover that was at keyframe `last`, and has travelled on. */
size_t cairn_route_advance(const cairn_route *self, cairn_pose pose, size_t last, double travel);

#endif
