#include "server/simulator/echo.h"

#include <math.h>

#define RAYS 15 /* Odd, so that one lies on the axis. */
#define BOUNCE_LIMIT 2

/* Metres short of a wall that a ray turns, so that rounding cannot carry it through. */
#define CLEARANCE 1e-7

/* An echo retraces the ray's path, so its range is that path's length. */
static double follow_ray(const scenery *around, double critical_angle, cairn_pose ray) {
    double travelled = 0;
    for (int bounces = 0; bounces <= BOUNCE_LIMIT; bounces++) {
        const wall_hit hit = scenery_cast(around, ray);
        travelled += hit.distance;
        const double incidence = asin(fabs(cos(ray.theta - hit.direction)));
        if (isinf(travelled) || incidence <= critical_angle)
            return travelled;
        const cairn_point turn =
            cairn_point_along(cairn_position(ray), ray.theta, hit.distance - CLEARANCE);
        ray = (cairn_pose){turn.x, turn.y, 2 * hit.direction - ray.theta};
    }
    return INFINITY;
}

double echo_range(const scenery *around, double critical_angle, cairn_pose sensor, double beam) {
    double first = INFINITY;
    for (int ray = 0; ray < RAYS; ray++) {
        const double angle = sensor.theta + beam * (ray / (RAYS - 1.0) - 0.5);
        first = fmin(first,
                     follow_ray(around, critical_angle, (cairn_pose){sensor.x, sensor.y, angle}));
    }
    return first;
}
