#include "tests/core/route/reference.h"

#include <math.h>

static float factor(cairn_sensor_model model, const cairn_sighting *seen,
                    const cairn_landmark *expected, size_t count) {
    const float per_along = 1 / seen->along, per_across = 1 / seen->across;
    float least = 170, mean = 0;
    for (size_t k = 0; k < count; k++) {
        const float dx = expected[k].x - seen->x, dy = expected[k].y - seen->y;
        const float along = (dx * seen->ray_x + dy * seen->ray_y) * per_along;
        const float across = (dy * seen->ray_x - dx * seen->ray_y) * per_across;
        const float miss = along * along + across * across;
        least = miss < least ? miss : least;
        if (model != CAIRN_SENSOR_NEAREST)
            mean += expf(-miss / 2) / (float)count;
    }
    if (model == CAIRN_SENSOR_NEAREST)
        return 0.8F * expf(-least / 2) + 0.05F;
    if (model == CAIRN_SENSOR_DIAGNOSIS)
        return 0.8F * mean + 0.2F * 0.5F;
    return 0.8F * mean / (2 * (float)CAIRN_PI * seen->along * seen->across) / seen->clutter + 0.2F;
}

void likelihood_plainly(const cairn_route *route, cairn_sensor_model model, const cairn_view *view,
                        cairn_poses poses, float *log_likelihood) {
    for (size_t i = 0; i < poses.count; i++) {
        const cairn_stretch *stretch =
            &route->stretches[route->keyframes[poses.keyframe[i]].stretch];
        const float c = cosf(poses.theta[i]), s = sinf(poses.theta[i]);
        cairn_landmark expected[CAIRN_MOST_EXPECTED];
        for (size_t k = 0; k < stretch->count; k++) {
            const float dx = route->expected[stretch->first + k].x - poses.x[i];
            const float dy = route->expected[stretch->first + k].y - poses.y[i];
            expected[k] = (cairn_landmark){c * dx + s * dy, c * dy - s * dx};
        }
        log_likelihood[i] = 0;
        for (size_t n = 0; n < view->count; n++)
            log_likelihood[i] += logf(factor(model, &view->seen[n], expected, stretch->count));
    }
}
