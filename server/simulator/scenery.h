/* What a simulated rover's sensors can see: walls, and landmarks that all look alike. */
#ifndef SERVER_SIMULATOR_SCENERY_H
#define SERVER_SIMULATOR_SCENERY_H

#include <stddef.h>

#include "core/base/geometry.h"

enum { CORNER_LIMIT = 64, OUTLINE_LIMIT = 256, LANDMARK_LIMIT = 1024 };

typedef struct {
    size_t count;
    cairn_point corners[CORNER_LIMIT];
} polyline;

typedef struct {
    size_t wall_count, landmark_count;
    polyline walls[OUTLINE_LIMIT];
    cairn_point landmarks[LANDMARK_LIMIT];
} scenery;

/* False, and nothing is added, if the two together would pass a limit. */
bool scenery_add(scenery *self, const scenery *more);

typedef struct {
    double distance;  /* Infinite if there is no wall. */
    double direction; /* In which the wall runs. */
} wall_hit;

/* The first wall along the heading of `from`. */
wall_hit scenery_cast(const scenery *self, cairn_pose from);

#endif
