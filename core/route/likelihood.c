#include "core/route/likelihood.h"

#include "core/base/lanes.h"

#define FAR 170.0F /* Squared standard deviations, beyond which a Gaussian is as good as 0. */

/* A stretch's landmarks in the body frames of LANES poses. */
typedef struct {
    size_t count;
    lanes x[CAIRN_MOST_EXPECTED], y[CAIRN_MOST_EXPECTED];
} expectation;

LANES_INLINE void expect(expectation *self, const cairn_route *route, uint32_t stretch,
                         cairn_poses poses, size_t first) {
    const lanes x = lanes_load(poses.x + first), y = lanes_load(poses.y + first);
    const lanes_direction ahead = lanes_direction_of(lanes_load(poses.theta + first));
    const cairn_landmark *landmarks = route->expected + route->stretches[stretch].first;
    self->count = route->stretches[stretch].count;
    for (size_t k = 0; k < self->count; k++) {
        const lanes dx = landmarks[k].x - x, dy = landmarks[k].y - y;
        self->x[k] = ahead.cos * dx + ahead.sin * dy;
        self->y[k] = ahead.cos * dy - ahead.sin * dx;
    }
}

/* The greatest of the landmarks' Gaussians, or their mean. */
LANES_INLINE lanes closeness(const expectation *expected, const cairn_sighting *seen, bool mean) {
    const float ax = seen->ray_x / seen->along, ay = seen->ray_y / seen->along;
    const float cx = -seen->ray_y / seen->across, cy = seen->ray_x / seen->across;
    lanes least = lanes_of(FAR), sum = lanes_of(0);
    for (size_t k = 0; k < expected->count; k++) {
        const lanes dx = expected->x[k] - seen->x, dy = expected->y[k] - seen->y;
        const lanes along = dx * ax + dy * ay, across = dx * cx + dy * cy;
        const lanes miss = along * along + across * across;
        if (mean)
            sum += lanes_exp(-0.5F * lanes_min(miss, lanes_of(FAR / 2)));
        else
            least = lanes_min(miss, least);
    }
    return mean ? sum / (float)(expected->count + !expected->count) : lanes_exp(-0.5F * least);
}

LANES_INLINE lanes weigh(const expectation *expected, cairn_sensor_model model,
                         const cairn_view *view) {
    lanes sum = lanes_of(0);
    for (const cairn_sighting *seen = view->seen; seen < view->seen + view->count; seen++)
        if (model == CAIRN_SENSOR_NEAREST)
            sum += lanes_log(0.8F * closeness(expected, seen, false) + 0.05F);
        else if (model == CAIRN_SENSOR_DIAGNOSIS)
            sum += lanes_log(0.8F * closeness(expected, seen, true) + 0.1F);
        else
            sum += lanes_log(
                (float)(0.8 * cairn_peak_ratio(seen)) * closeness(expected, seen, true) + 0.2F);
    return sum;
}

/* Neighbouring poses are mostly in one stretch. The lanes are weighed once for each that they are
 * in. */
CAIRN_VECTORISED void cairn_likelihood(const cairn_route *route, cairn_sensor_model model,
                                       const cairn_view *view, cairn_poses poses,
                                       float *log_likelihood) {
    expectation expected;
    for (size_t first = 0; first < poses.count; first += LANES) {
        lane_bits stretches = {0};
        for (size_t i = 0; i < LANES; i++)
            stretches[i] = (int32_t)route->keyframes[poses.keyframe[first + i]].stretch;
        lanes result = lanes_of(0);
        for (size_t i = 0; i < LANES; i++) {
            if (stretches[i] < 0)
                continue;
            const lane_bits alike = stretches == stretches[i];
            expect(&expected, route, (uint32_t)stretches[i], poses, first);
            result = lanes_choose(alike, weigh(&expected, model, view), result);
            stretches |= alike;
        }
        lanes_store(log_likelihood + first, result);
    }
}
