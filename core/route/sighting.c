#include "core/route/sighting.h"

#include <math.h>

/* No sensor is believed beyond this share of its reach, or this many radians. */
#define FINEST_RANGE 1e-3
#define FINEST_BEARING 1e-3

#define EXPECTED_WITHIN 25.0 /* Squared standard deviations. */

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
                            (float)range,
                            (float)(1 / (sensor->max * fmax(sensor->beam, 0.1) * (range + along)))};
}

static bool is_expected(const cairn_sighting *seen, const cairn_expectation *expected) {
    for (size_t k = 0; expected && k < expected->count; k++)
        if (cairn_sighting_miss(seen, (cairn_point){expected->places[k].x, expected->places[k].y}) <
            EXPECTED_WITHIN)
            return true;
    return false;
}

void cairn_view_add(cairn_view *self, const cairn_landmark_sensor *sensor, double range,
                    double bearing, const cairn_expectation *expected) {
    /* Noise may carry a range a little past the end. */
    if (!(range > 0 && range >= sensor->min && range <= 1.1 * sensor->max && isfinite(bearing)))
        return;
    cairn_sighting seen = sighting_of(sensor, range, bearing);
    if (is_expected(&seen, expected))
        seen.rank = -1 / seen.rank;
    self->offered++;
    if (self->count < CAIRN_VIEW_LIMIT) {
        self->seen[self->count++] = seen;
        return;
    }
    cairn_sighting *last = self->seen;
    for (size_t i = 1; i < self->count; i++)
        last = self->seen[i].rank > last->rank ? &self->seen[i] : last;
    if (seen.rank < last->rank)
        *last = seen;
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
