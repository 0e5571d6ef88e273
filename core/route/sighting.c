#include "core/route/sighting.h"

#include <math.h>

/* No sensor is believed beyond this share of its reach, or this many radians. */
#define FINEST_RANGE 1e-3
#define FINEST_BEARING 1e-3

static cairn_sighting sighting_of(const cairn_landmark_sensor *sensor, double range,
                                  double bearing) {
    const double c = cos(sensor->mount.theta + bearing), s = sin(sensor->mount.theta + bearing);
    /* The described noise is that at half the reach. */
    const double along =
        fmax(sensor->sigma_range, FINEST_RANGE * sensor->max) * (0.5 + range / sensor->max);
    /* A landmark has some width, and which part of it is seen changes. */
    const double across = fmax(sensor->sigma_bearing, FINEST_BEARING) * range + 0.25 * along;
    return (cairn_sighting){(float)(sensor->mount.x + range * c),
                            (float)(sensor->mount.y + range * s),
                            (float)c,
                            (float)s,
                            (float)along,
                            (float)across,
                            (float)range,
                            (float)(1 / (sensor->max * fmax(sensor->beam, 0.1) * (range + along)))};
}

void cairn_view_add(cairn_view *self, const cairn_landmark_sensor *sensor, double range,
                    double bearing) {
    /* Noise may carry a range a little past the end. */
    if (!(range > 0 && range >= sensor->min && range <= 1.1 * sensor->max && isfinite(bearing)))
        return;
    size_t place = self->count;
    if (place == CAIRN_VIEW_LIMIT) {
        place = 0;
        for (size_t i = 1; i < self->count; i++)
            place = self->seen[i].range > self->seen[place].range ? i : place;
        if (self->seen[place].range <= range)
            return;
    }
    self->count += place == self->count;
    self->seen[place] = sighting_of(sensor, range, bearing);
}

bool cairn_sensor_covers(const cairn_landmark_sensor *sensor, cairn_point point) {
    const cairn_point place = cairn_position(sensor->mount);
    const double range = cairn_distance(place, point);
    return range >= sensor->min && range <= sensor->max &&
           fabs(cairn_angle_wrap(cairn_bearing(place, point) - sensor->mount.theta)) <=
               sensor->beam / 2;
}

cairn_sighting cairn_sighting_placed(const cairn_sighting *self, cairn_pose pose) {
    const double c = cos(pose.theta), s = sin(pose.theta);
    cairn_sighting placed = *self;
    placed.x = (float)(pose.x + c * self->x - s * self->y);
    placed.y = (float)(pose.y + s * self->x + c * self->y);
    placed.ray_x = (float)(c * self->ray_x - s * self->ray_y);
    placed.ray_y = (float)(s * self->ray_x + c * self->ray_y);
    return placed;
}
