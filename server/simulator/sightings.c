#include "server/simulator/sightings.h"

#include <math.h>

/* Metres behind a wall that a landmark still shows, so that rounding cannot hide one on it. */
#define WALL_DEPTH 1e-6

static bool is_in_view(const scenery *around, const landmark_model *model, cairn_pose sensor,
                       sighting truth) {
    const cairn_pose ray = {sensor.x, sensor.y, sensor.theta + truth.bearing};
    return truth.range <= model->max && fabs(truth.bearing) <= model->beam / 2 &&
           truth.range <= scenery_cast(around, ray).distance + WALL_DEPTH;
}

static sighting blurred(sighting truth, const landmark_model *model, cairn_random *noise) {
    const double range = cairn_random_normal(noise, truth.range, model->sigma_range);
    const double bearing = cairn_random_normal(noise, truth.bearing, model->sigma_bearing);
    return (sighting){fmax(range, 0), cairn_angle_wrap(bearing)};
}

/* A Poisson number of them, even over the area in view. */
static void add_clutter(const landmark_model *model, cairn_random *noise, sightings *out) {
    const double threshold = exp(-model->clutter), edge = fmin(model->beam / 2, CAIRN_PI);
    double product = cairn_random_uniform(noise, 0, 1);
    while (product > threshold && out->count < LANDMARK_LIMIT) {
        const double range = model->max * sqrt(cairn_random_uniform(noise, 0, 1));
        out->seen[out->count++] = (sighting){range, cairn_random_uniform(noise, -edge, edge)};
        product *= cairn_random_uniform(noise, 0, 1);
    }
}

static void shuffle(sightings *self, cairn_random *noise) {
    for (size_t left = self->count; left > 1; left--) {
        const size_t drawn = (size_t)(cairn_random_bits(noise) % left);
        const sighting last = self->seen[left - 1];
        self->seen[left - 1] = self->seen[drawn];
        self->seen[drawn] = last;
    }
}

void sightings_take(const scenery *around, const landmark_model *model, cairn_pose sensor,
                    cairn_random *noise, sightings *out) {
    const cairn_point from = cairn_position(sensor);
    out->count = 0;
    for (size_t i = 0; i < around->landmark_count; i++) {
        const cairn_point place = around->landmarks[i];
        const sighting truth = {cairn_distance(from, place),
                                cairn_angle_wrap(cairn_bearing(from, place) - sensor.theta)};
        if (is_in_view(around, model, sensor, truth) &&
            cairn_random_uniform(noise, 0, 1) >= model->miss)
            out->seen[out->count++] = blurred(truth, model, noise);
    }
    add_clutter(model, noise, out);
    shuffle(out, noise);
}
