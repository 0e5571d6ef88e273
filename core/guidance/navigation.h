/* The navigation network of Post, Li and Quine (figure 8), which chooses the rover's heading:
 *
 *     sensor -> sensor model -> fusion -> probability map -> collision risk -.
 *                             entropy map, or mission plan -> goal ----------+-> movement -> motors
 *
 * It is built from the rover's sensors and its task. Directions are relative to the bearing of a
 * point on the planned path, since the paper's rule alone stalls in a concave obstacle. */
#ifndef CAIRN_GUIDANCE_NAVIGATION_H
#define CAIRN_GUIDANCE_NAVIGATION_H

#include "core/bayes/junction.h"

enum { CAIRN_NAVIGATION_SENSORS = 5, CAIRN_DIRECTIONS = 13 };

typedef struct cairn_navigation cairn_navigation;

/* A sensor's latest word. */
typedef struct {
    enum { CAIRN_ECHO_HEARD, CAIRN_ECHO_NONE, CAIRN_ECHO_SILENT } state;
    double range, bearing; /* From the rover's centre and heading. */
    double reliability;    /* The probability that it is right. */
} cairn_echo;

/* All that one decision depends on. Plain data, so that it can be shown again later. */
typedef struct {
    double bearing, distance; /* To the point steered for, from the rover's heading. */
    double radius;
    double interest;               /* 0 to 1: how much the goal still needs a visit. */
    double risk[CAIRN_DIRECTIONS]; /* 0 to 1, by the map (equation 42). */
    cairn_echo echoes[CAIRN_NAVIGATION_SENSORS];
} cairn_navigation_input;

/* Radians from the bearing that is steered for. */
double cairn_direction_angle(int direction);

/* NULL when out of memory. `sensor_count` is at most CAIRN_NAVIGATION_SENSORS. */
cairn_navigation *cairn_navigation_create(const char *const *sensors, size_t sensor_count,
                                          bool exploring);
void cairn_navigation_destroy(cairn_navigation *self);

/* The likeliest movement (equation 43), in radians from the rover's heading. No allocation. */
double cairn_navigation_decide(cairn_navigation *self, const cairn_navigation_input *input);

/* For showing the last decision. The second infers again, so that the motors show its outcome. */
const cairn_network *cairn_navigation_network(const cairn_navigation *self);
const cairn_query *cairn_navigation_explain(cairn_navigation *self);

#endif
