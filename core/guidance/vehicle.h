/* What guidance must know about a rover's body. */
#ifndef CAIRN_GUIDANCE_VEHICLE_H
#define CAIRN_GUIDANCE_VEHICLE_H

#include "core/base/geometry.h"

typedef struct {
    double radius; /* m */
    double max_speed, max_turn_rate;
    double min_turn_radius; /* m; 0 if it can turn on the spot. */
} cairn_vehicle;

/* Another rover, to keep clear of and to share the work with. */
typedef struct {
    cairn_point position;
    double radius;
    bool has_goal;
    cairn_point goal;
} cairn_neighbour;

#endif
