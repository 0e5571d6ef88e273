/* The echoes round a rover, in its dead-reckoned frame: those in sight now, and those that have
 * passed out of sight. Unlike a map it forgets a thing the moment that it is seen to have gone.
 * Plain data: start from {0}. */
#ifndef CAIRN_GUIDANCE_OBSTACLES_H
#define CAIRN_GUIDANCE_OBSTACLES_H

#include "core/guidance/hazard.h"
#include "core/occupancy/scan.h"

enum { CAIRN_OBSTACLE_LIMIT = 768 };

typedef struct {
    size_t count;
    cairn_point points[CAIRN_OBSTACLE_LIMIT];
} cairn_obstacles;

/* Keeps echoes about `spacing` apart, and within `horizon` of the sensor. */
void cairn_obstacles_see(cairn_obstacles *self, const cairn_scan *scan, double spacing,
                         double horizon);

/* Adds the part of a hazard's rim that is within `horizon` of the rover, at `rover` in their frame.
 */
void cairn_obstacles_add_rim(cairn_obstacles *self, cairn_hazard hazard, cairn_point rover,
                             double spacing, double horizon);

#endif
