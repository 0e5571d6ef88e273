#include "core/route/cloud.h"

#include "core/base/lanes.h"

enum { RIVALS = 8 };

#define LIGHTEST 1e-30F

void cairn_leg_extend(cairn_leg *self, cairn_pose step, cairn_odometry_noise noise, double reach) {
    const step_doubt doubt = doubt_of(step, noise, reach);
    self->step = cairn_pose_compose(self->step, step);
    self->travel += travel_of(step, reach);
    self->doubt.position += doubt.position;
    self->doubt.heading += doubt.heading;
}

void cairn_cloud_set(cairn_cloud *self, size_t i, cairn_place place, double weight) {
    self->x[i] = (float)place.pose.x;
    self->y[i] = (float)place.pose.y;
    self->theta[i] = (float)place.pose.theta;
    self->keyframe[i] = (uint32_t)place.keyframe;
    self->weight[i] = (float)weight;
}

CAIRN_VECTORISED static void scatter(cairn_cloud *self, cairn_leg leg, cairn_random *dice) {
    lane_words seeds = {0};
    for (int i = 0; i < LANES; i++)
        seeds[i] = (uint32_t)cairn_random_bits(dice) | 1;
    /* Wheels slip now and then, far beyond their usual noise. One particle in eight allows for it.
     */
    lanes scale = lanes_of(1);
    scale[cairn_random_bits(dice) % LANES] = 3;
    const lanes position = scale * (float)sqrt(leg.doubt.position);
    const lanes heading = scale * (float)sqrt(leg.doubt.heading);
    for (size_t i = 0; i < CAIRN_PARTICLES; i += LANES) {
        const lanes veer = heading * lanes_noise(&seeds), theta = lanes_load(self->theta + i);
        const lanes_direction way = lanes_direction_of(lanes_wrap(theta + veer / 2));
        const lanes dx = (float)leg.step.x + position * lanes_noise(&seeds);
        const lanes dy = (float)leg.step.y + position * lanes_noise(&seeds);
        lanes_store(self->x + i, lanes_load(self->x + i) + (way.cos * dx - way.sin * dy));
        lanes_store(self->y + i, lanes_load(self->y + i) + (way.sin * dx + way.cos * dy));
        lanes_store(self->theta + i, lanes_wrap(theta + veer + (float)leg.step.theta));
    }
}

void cairn_cloud_move(cairn_cloud *self, const cairn_route *route, cairn_leg leg,
                      cairn_random *dice) {
    if (leg.travel == 0)
        return;
    scatter(self, leg, dice);
    for (size_t i = 0; i < CAIRN_PARTICLES; i++)
        self->keyframe[i] = (uint32_t)cairn_route_advance(route, cairn_cloud_place(self, i).pose,
                                                          self->keyframe[i], leg.travel);
}

static void normalise(cairn_cloud *self) {
    double total = 0;
    for (size_t i = 0; i < CAIRN_PARTICLES; i++)
        total += self->weight[i];
    const float scale = (float)(1 / total);
    for (size_t i = 0; i < CAIRN_PARTICLES; i++) {
        const float weight = self->weight[i] * scale;
        self->weight[i] = weight > LIGHTEST ? weight : LIGHTEST;
    }
}

CAIRN_VECTORISED static void multiply(float *weights, float *logs, float power) {
    lanes most = lanes_of(-INFINITY);
    for (size_t i = 0; i < CAIRN_PARTICLES; i += LANES) {
        const lanes sum = lanes_log(lanes_load(weights + i)) + power * lanes_load(logs + i);
        lanes_store(logs + i, sum);
        most = lanes_max(most, sum);
    }
    float greatest = most[0];
    for (int i = 1; i < LANES; i++)
        greatest = fmaxf(greatest, most[i]);
    for (size_t i = 0; i < CAIRN_PARTICLES; i += LANES)
        lanes_store(weights + i,
                    lanes_exp(lanes_max(lanes_load(logs + i) - greatest, lanes_of(-60))));
}

void cairn_cloud_weigh(cairn_cloud *self, const cairn_route *route, cairn_sensor_model model,
                       const cairn_view *view, double power) {
    float logs[CAIRN_PARTICLES];
    cairn_likelihood(route, model, view,
                     (cairn_poses){self->x, self->y, self->theta, self->keyframe, CAIRN_PARTICLES},
                     logs);
    multiply(self->weight, logs, (float)power);
    normalise(self);
}

/* Fills `count` particles of `into` from `first` on, with `share` of the weight. Particles are
 * drawn by the roots of their weights, so a guess that is behind keeps enough of them to come back.
 */
static void draw(cairn_cloud *into, size_t first, size_t count, const cairn_cloud *from,
                 double share, cairn_random *dice) {
    float chances[CAIRN_PARTICLES];
    double total = 0, drawn = 0;
    for (size_t i = 0; i < CAIRN_PARTICLES; i++)
        total += chances[i] = sqrtf(from->weight[i]);
    const double stride = total / (double)count, start = cairn_random_uniform(dice, 0, stride);
    double passed = chances[0];
    for (size_t n = 0, i = 0; n < count; n++) {
        while (passed < start + stride * (double)n && i + 1 < CAIRN_PARTICLES)
            passed += chances[++i];
        cairn_cloud_set(into, first + n, cairn_cloud_place(from, i), from->weight[i] / chances[i]);
        drawn += into->weight[first + n];
    }
    for (size_t n = 0; n < count; n++)
        into->weight[first + n] *= (float)(share / drawn);
}

void cairn_cloud_refresh(cairn_cloud *self, cairn_random *dice) {
    double squares = 0;
    for (size_t i = 0; i < CAIRN_PARTICLES; i++)
        squares += cairn_square(self->weight[i]);
    if (squares * CAIRN_PARTICLES < 2)
        return;
    const cairn_cloud before = *self;
    draw(self, 0, CAIRN_PARTICLES, &before, 1, dice);
}

void cairn_cloud_admit(cairn_cloud *self, const cairn_cloud *other, double share,
                       cairn_random *dice) {
    const cairn_cloud before = *self;
    draw(self, 0, CAIRN_PARTICLES / 2, &before, 1 - share, dice);
    draw(self, CAIRN_PARTICLES / 2, CAIRN_PARTICLES / 2, other, share, dice);
}

static inline double turn_between(double from, double to) {
    const double turn = to - from;
    return turn > CAIRN_PI ? turn - 2 * CAIRN_PI : turn < -CAIRN_PI ? turn + 2 * CAIRN_PI : turn;
}

static inline bool agree(const cairn_route *route, cairn_place a, cairn_place b) {
    const double near = route->reach / 15;
    return cairn_square(a.pose.x - b.pose.x) + cairn_square(a.pose.y - b.pose.y) < near * near &&
           fabs(turn_between(a.pose.theta, b.pose.theta)) < 0.4 &&
           fabs(route->keyframes[a.keyframe].travel - route->keyframes[b.keyframe].travel) <
               route->reach / 3;
}

bool cairn_places_agree(const cairn_route *route, cairn_place a, cairn_place b) {
    return agree(route, a, b);
}

typedef struct {
    cairn_place mean;
    double weight;
} cluster;

static cluster cluster_round(const cairn_cloud *self, const cairn_route *route,
                             cairn_place centre) {
    double weight = 0, x = 0, y = 0, turn = 0;
    for (size_t i = 0; i < CAIRN_PARTICLES; i++) {
        const double own = agree(route, centre, cairn_cloud_place(self, i)) ? self->weight[i] : 0;
        weight += own;
        x += own * self->x[i];
        y += own * self->y[i];
        turn += own * turn_between(centre.pose.theta, self->theta[i]);
    }
    if (weight > 0)
        centre.pose = (cairn_pose){x / weight, y / weight,
                                   cairn_angle_wrap(centre.pose.theta + turn / weight)};
    centre.keyframe = cairn_route_nearest(route, centre.pose, centre.keyframe);
    return (cluster){centre, weight};
}

cairn_place cairn_cloud_estimate(const cairn_cloud *self, const cairn_route *route,
                                 cairn_place hint) {
    cluster best = cluster_round(self, route, hint);
    if (best.weight > 0.95)
        return best.mean;
    double passed = 0;
    for (size_t i = 0, tried = 0; i < CAIRN_PARTICLES && best.weight <= 0.5; i++) {
        passed += self->weight[i];
        if (passed * RIVALS < (double)tried + 0.5)
            continue;
        tried = (size_t)(passed * RIVALS + 0.5);
        const cluster rival = cluster_round(self, route, cairn_cloud_place(self, i));
        best = rival.weight > best.weight ? rival : best;
    }
    return cluster_round(self, route, best.mean).mean;
}

void cairn_cloud_tau(const cairn_cloud *self, const cairn_route *route, float *bins) {
    memset(bins, 0, CAIRN_TAU_BINS * sizeof *bins);
    for (size_t i = 0; i < CAIRN_PARTICLES; i++) {
        const double share = route->keyframes[self->keyframe[i]].tau / route->duration;
        bins[(size_t)fmin(share * CAIRN_TAU_BINS, CAIRN_TAU_BINS - 1)] += self->weight[i];
    }
}
