#include "core/guidance/hazard.h"

#include <math.h>

#define LEAST_TRAP 1.0 /* m */

cairn_hazard cairn_hazard_of_trap(cairn_pose pose, cairn_twist wheel, double radius) {
    const double reach = fmax(LEAST_TRAP, 2 * radius);
    const double direction = pose.theta + atan2(wheel.vy, wheel.v);
    return (cairn_hazard){cairn_point_along(cairn_position(pose), direction, reach / 2), reach};
}

double cairn_hazards_gap(cairn_hazards hazards, cairn_point point) {
    double least = INFINITY;
    for (size_t i = 0; i < hazards.count; i++)
        least = fmin(least, cairn_distance(point, hazards.at[i].centre) - hazards.at[i].radius);
    return least;
}
