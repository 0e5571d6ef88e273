#include "core/guidance/obstacles.h"

#include <math.h>

static bool is_echo(const cairn_scan *scan, double range) {
    return range > 0 && range >= scan->min && range < scan->max;
}

/* Whether a beam has reached the point or passed it, and so has newer word of it. */
static bool is_in_sight(const cairn_scan *scan, cairn_point point, double distance, double slack) {
    const double last = (double)scan->count - 1, middle = scan->start + scan->step * last / 2;
    const double bearing = cairn_bearing(cairn_position(scan->sensor), point) - scan->sensor.theta;
    const double beam = round(last / 2 + cairn_angle_wrap(bearing - middle) / scan->step);
    if (!(beam >= 0 && beam <= last) || distance < scan->min || distance >= scan->max)
        return false;
    return scan->ranges[(size_t)beam] > 0 && scan->ranges[(size_t)beam] + slack >= distance;
}

/* When it is full, the furthest gives way. */
static void add(cairn_obstacles *self, cairn_point sensor, cairn_point point, double range) {
    if (self->count < CAIRN_OBSTACLE_LIMIT) {
        self->points[self->count++] = point;
        return;
    }
    cairn_point *furthest = &point;
    double greatest = range * range;
    for (cairn_point *old = self->points; old < self->points + self->count; old++) {
        const double square = cairn_square(old->x - sensor.x) + cairn_square(old->y - sensor.y);
        if (square > greatest) {
            greatest = square;
            furthest = old;
        }
    }
    *furthest = point;
}

void cairn_obstacles_see(cairn_obstacles *self, const cairn_scan *scan, double spacing,
                         double horizon) {
    const cairn_point sensor = cairn_position(scan->sensor);
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        const double distance = cairn_distance(sensor, self->points[i]);
        if (distance <= horizon && !is_in_sight(scan, self->points[i], distance, spacing))
            self->points[kept++] = self->points[i];
    }
    self->count = kept;
    cairn_point last = {INFINITY, INFINITY};
    for (size_t beam = 0; beam < scan->count; beam++) {
        const double range = scan->ranges[beam];
        if (!is_echo(scan, range) || range > horizon)
            continue;
        const cairn_point point = cairn_point_along(
            sensor, scan->sensor.theta + scan->start + (double)beam * scan->step, range);
        if (cairn_distance(last, point) >= spacing)
            add(self, sensor, last = point, range);
    }
}

void cairn_obstacles_add_rim(cairn_obstacles *self, cairn_hazard hazard, cairn_point rover,
                             double spacing, double horizon) {
    if (cairn_distance(rover, hazard.centre) > hazard.radius + horizon)
        return;
    const double nearest = cairn_bearing(hazard.centre, rover);
    const double side = fmin(CAIRN_PI, CAIRN_PI * horizon / hazard.radius);
    const int steps = (int)fmin(ceil(side * hazard.radius / spacing), CAIRN_OBSTACLE_LIMIT);
    for (int step = -steps; step <= steps; step++) {
        const cairn_point point =
            cairn_point_along(hazard.centre, nearest + side * step / steps, hazard.radius);
        if (cairn_distance(rover, point) <= horizon)
            add(self, rover, point, cairn_distance(rover, point));
    }
}
