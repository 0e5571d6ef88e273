/* How well a view fits a route's landmarks, from many poses at once (Pradalier and Bessière,
 * section 4). No allocation. */
#ifndef CAIRN_ROUTE_LIKELIHOOD_H
#define CAIRN_ROUTE_LIKELIHOOD_H

#include "core/route/route.h"

/* Each sighting is false with probability 0.2, and the sightings' factors are multiplied. With g
 * the Gaussian exp(-d²/2) of its distance from one of the landmarks expected: */
typedef enum {
    CAIRN_SENSOR_NEAREST,   /* 0.8 max g + 0.05 */
    CAIRN_SENSOR_DIAGNOSIS, /* 0.8 mean g + 0.2 × 0.5 (equation 3) */
    CAIRN_SENSOR_GAUSSIAN,  /* 0.8 mean of g as a density, over that of clutter, + 0.2 (equation 2)
                             */
} cairn_sensor_model;

/* Poses in the route's frame, with the keyframe that each is nearest to. */
typedef struct {
    const float *x, *y, *theta;
    const uint32_t *keyframe;
    size_t count; /* A multiple of LANES. */
} cairn_poses;

/* Fills in the natural log for each pose. */
void cairn_likelihood(const cairn_route *route, cairn_sensor_model model, const cairn_view *view,
                      cairn_poses poses, float *log_likelihood);

/* A sighting's Gaussian at its peak, over the density of clutter there. */
static inline double cairn_peak_ratio(const cairn_sighting *seen) {
    return 1 / (2 * CAIRN_PI * seen->along * seen->across * seen->clutter);
}

#endif
