/* Ground that looks open but is not to be driven on, such as the sand that trapped a rover. */
#ifndef CAIRN_GUIDANCE_HAZARD_H
#define CAIRN_GUIDANCE_HAZARD_H

#include <stddef.h>

#include "core/base/geometry.h"

typedef struct {
    cairn_point centre;
    double radius;
} cairn_hazard;

/* It owns nothing. */
typedef struct {
    const cairn_hazard *at;
    size_t count;
} cairn_hazards;

/* Round a rover of `radius` that is stuck while its wheels drive at `wheel`. It has only just
 * entered the trap, so most of that is taken to lie ahead. */
cairn_hazard cairn_hazard_of_trap(cairn_pose pose, cairn_twist wheel, double radius);

/* From a point to the nearest one's edge: below 0 inside, and infinite if there is none. */
double cairn_hazards_gap(cairn_hazards hazards, cairn_point point);

#endif
