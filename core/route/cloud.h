/* The particles of a route tracker: each a pose in the route's frame, with the keyframe that it is
 * nearest to. That keyframe is the paper's τ, and the pose's offset from it is ξ. Plain data; no
 * allocation. */
#ifndef CAIRN_ROUTE_CLOUD_H
#define CAIRN_ROUTE_CLOUD_H

#include "core/base/random.h"
#include "core/route/likelihood.h"
#include "core/route/scales.h"

enum { CAIRN_PARTICLES = 1024, CAIRN_TAU_BINS = 100 };

typedef struct {
    float x[CAIRN_PARTICLES], y[CAIRN_PARTICLES], theta[CAIRN_PARTICLES];
    float weight[CAIRN_PARTICLES]; /* They sum to 1. */
    uint32_t keyframe[CAIRN_PARTICLES];
} cairn_cloud;

typedef struct {
    cairn_pose pose;
    size_t keyframe;
} cairn_place;

/* A stretch of dead reckoning. Start from {0}. */
typedef struct {
    cairn_pose step;
    double travel;
    step_doubt doubt;
} cairn_leg;

void cairn_leg_extend(cairn_leg *self, cairn_pose step, cairn_odometry_noise noise, double reach);

static inline cairn_place cairn_cloud_place(const cairn_cloud *self, size_t i) {
    return (cairn_place){{self->x[i], self->y[i], self->theta[i]}, self->keyframe[i]};
}

void cairn_cloud_set(cairn_cloud *self, size_t i, cairn_place place, double weight);

void cairn_cloud_move(cairn_cloud *self, const cairn_route *route, cairn_leg leg,
                      cairn_random *dice);

/* Multiplies the weights by the view's likelihood to the given power. */
void cairn_cloud_weigh(cairn_cloud *self, const cairn_route *route, cairn_sensor_model model,
                       const cairn_view *view, double power);

/* Resamples, if few particles hold the weight. */
void cairn_cloud_refresh(cairn_cloud *self, cairn_random *dice);

/* Gives half of the particles to `other`, and `share` of the weight. */
void cairn_cloud_admit(cairn_cloud *self, const cairn_cloud *other, double share,
                       cairn_random *dice);

/* Whether two places are one guess, give or take. */
bool cairn_places_agree(const cairn_route *route, cairn_place a, cairn_place b);

/* The mean of the heaviest cluster. It keeps to the one round `hint` while that holds half. */
cairn_place cairn_cloud_estimate(const cairn_cloud *self, const cairn_route *route,
                                 cairn_place hint);

/* P(τ), over CAIRN_TAU_BINS equal parts of the route's duration. */
void cairn_cloud_tau(const cairn_cloud *self, const cairn_route *route, float *bins);

#endif
