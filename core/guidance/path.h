/* A way for a rover to drive. */
#ifndef CAIRN_GUIDANCE_PATH_H
#define CAIRN_GUIDANCE_PATH_H

#include <stddef.h>

#include "core/base/geometry.h"

/* A longer way keeps its beginning: it is planned again long before the rover gets further. */
enum { CAIRN_PATH_LIMIT = 256 };

typedef struct {
    cairn_point point;
    bool reverse; /* It is reached by backing up. */
} cairn_waypoint;

/* Straight lines between waypoints, from where the rover was. */
typedef struct {
    size_t count;
    cairn_waypoint at[CAIRN_PATH_LIMIT];
} cairn_path;

#endif
