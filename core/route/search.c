/* Guessing poses blindly would seldom hit a sharp likelihood. So each guess takes a heading, and
 * then the position from which one sighting would be one landmark. */
#include "core/route/search.h"

#include <stdlib.h>

#include "core/base/lanes.h"

enum { BATCH = 256, GUESSES_A_STRETCH = 100, LEAST_GUESSES = 20000 };

/* The paper's P(ξ): the rover starts near the route, and faces much the same way. */
#define HEADING_SPREAD 0.3
#define SIDEWAYS_SPREAD 0.3 /* Of the corridor's width. */

/* A route that is a loop ends where it starts, and a rover that is there has yet to drive it. */
#define LAST_PART 0.25 /* reaches */
#define LAST_PART_LOG_PRIOR (-6.0)

typedef struct {
    cairn_place place;
    float log_weight, priority;
} guess;

/* Priority sampling (Duffield, Lund and Thorup, 2007) keeps a fair sample of any number of guesses.
 */
typedef struct {
    const cairn_route *route;
    cairn_sensor_model model;
    const cairn_view *view;
    cairn_random *dice;
    size_t waiting;
    guess kept[CAIRN_PARTICLES]; /* A heap, with the lowest priority first. */
    float x[BATCH], y[BATCH], theta[BATCH], log_prior[BATCH];
    uint32_t keyframe[BATCH];
} search;

static void keep(search *self, guess next) {
    if (next.priority <= self->kept[0].priority)
        return;
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < CAIRN_PARTICLES; at = child) {
        child += child + 1 < CAIRN_PARTICLES &&
                 self->kept[child + 1].priority < self->kept[child].priority;
        if (self->kept[child].priority >= next.priority)
            break;
        self->kept[at] = self->kept[child];
    }
    self->kept[at] = next;
}

static void weigh_waiting(search *self) {
    float logs[BATCH];
    const size_t padded = (self->waiting + LANES - 1) / LANES * LANES;
    cairn_likelihood(self->route, self->model, self->view,
                     (cairn_poses){self->x, self->y, self->theta, self->keyframe, padded}, logs);
    for (size_t i = 0; i < self->waiting; i++) {
        const float log_weight = self->log_prior[i] + logs[i];
        const float luck = -logf((float)cairn_random_uniform(self->dice, 1e-9, 1));
        keep(self, (guess){{{self->x[i], self->y[i], self->theta[i]}, self->keyframe[i]},
                           log_weight,
                           log_weight + luck});
    }
    self->waiting = 0;
}

/* Unless it is off the route. */
static void offer(search *self, cairn_pose pose, size_t near) {
    const cairn_route *route = self->route;
    const size_t keyframe = cairn_route_nearest(route, pose, near);
    const cairn_keyframe *taught = &route->keyframes[keyframe];
    const double off =
        hypot(pose.x - taught->pose.x, pose.y - taught->pose.y) / corridor_width(route->reach);
    const double turn = cairn_angle_wrap(pose.theta - taught->pose.theta);
    if (off > 1.2 || fabs(turn) > 1)
        return;
    const double left = route->keyframes[route->keyframe_count - 1].travel - taught->travel;
    const size_t i = self->waiting++;
    self->x[i] = (float)pose.x;
    self->y[i] = (float)pose.y;
    self->theta[i] = (float)pose.theta;
    self->keyframe[i] = (uint32_t)keyframe;
    self->log_prior[i] = (float)(-cairn_square(off / SIDEWAYS_SPREAD) / 2 +
                                 (left < LAST_PART * route->reach ? LAST_PART_LOG_PRIOR : 0));
    if (self->waiting == BATCH)
        weigh_waiting(self);
}

static size_t pick(search *self, size_t count) {
    return (size_t)cairn_random_uniform(self->dice, 0, (double)count);
}

static void guess_from(search *self, const cairn_stretch *stretch) {
    const cairn_route *route = self->route;
    const cairn_pose taught = route->keyframes[stretch->first_keyframe].pose;
    const double theta =
        cairn_angle_wrap(cairn_random_normal(self->dice, taught.theta, HEADING_SPREAD));
    const cairn_sighting *seen = &self->view->seen[pick(self, self->view->count)];
    const cairn_landmark landmark = route->expected[stretch->first + pick(self, stretch->count)];
    const cairn_sighting arm = cairn_sighting_placed(seen, (cairn_pose){0, 0, theta});
    const double along = cairn_random_uniform(self->dice, -1, 1) * seen->along;
    offer(self,
          (cairn_pose){landmark.x - arm.x + along * arm.ray_x,
                       landmark.y - arm.y + along * arm.ray_y, theta},
          stretch->first_keyframe);
}

/* Shell's sort, since qsort may allocate. */
static void sort_by_keyframe(guess *all) {
    for (size_t gap = CAIRN_PARTICLES / 3; gap > 0; gap = gap == 2 ? 1 : gap * 5 / 11)
        for (size_t i = gap; i < CAIRN_PARTICLES; i++) {
            const guess moved = all[i];
            size_t at = i;
            for (; at >= gap && all[at - gap].place.keyframe > moved.place.keyframe; at -= gap)
                all[at] = all[at - gap];
            all[at] = moved;
        }
}

static void hand_over(search *self, cairn_cloud *found) {
    const float threshold = self->kept[0].priority;
    float greatest = threshold;
    for (size_t i = 0; i < CAIRN_PARTICLES; i++)
        greatest = fmaxf(greatest, self->kept[i].log_weight);
    double total = 0;
    sort_by_keyframe(self->kept);
    for (size_t i = 0; i < CAIRN_PARTICLES; i++) {
        const double log_weight = fmaxf(self->kept[i].log_weight, threshold) - greatest;
        cairn_cloud_set(found, i, self->kept[i].place, exp(fmax(log_weight, -60)));
        total += found->weight[i];
    }
    for (size_t i = 0; i < CAIRN_PARTICLES; i++)
        found->weight[i] /= (float)total;
}

void cairn_search(cairn_cloud *found, const cairn_route *route, cairn_sensor_model model,
                  const cairn_view *view, cairn_random *dice) {
    search self = {.route = route, .model = model, .view = view, .dice = dice};
    /* What is left if nothing fits: anywhere on the route. */
    for (size_t i = 0; i < CAIRN_PARTICLES; i++) {
        const size_t keyframe = i * route->keyframe_count / CAIRN_PARTICLES;
        self.kept[i] = (guess){{route->keyframes[keyframe].pose, keyframe}, -1e4F, -1e4F};
    }
    const size_t guesses = GUESSES_A_STRETCH + LEAST_GUESSES / route->stretch_count;
    for (size_t s = 0; s < route->stretch_count; s++)
        for (size_t i = 0; i < guesses && route->stretches[s].count > 0; i++)
            guess_from(&self, &route->stretches[s]);
    weigh_waiting(&self);
    hand_over(&self, found);
}

/* Particles with no gap between them, leaving out those too light to matter. */
typedef struct {
    double weight, width;
} mode;

static mode next_mode(const cairn_cloud *found, const cairn_route *route, size_t *index) {
    double weight = 0, first = 0, last = 0;
    for (; *index < CAIRN_PARTICLES; ++*index) {
        const double travel = route->keyframes[found->keyframe[*index]].travel;
        if (found->weight[*index] < 0.1F / CAIRN_PARTICLES)
            continue;
        if (weight > 0 && travel - last > view_length(route->reach) / 2)
            break;
        first = weight > 0 ? first : travel;
        last = travel;
        weight += found->weight[*index];
    }
    return (mode){weight, last - first};
}

cairn_tau_shape cairn_search_shape(const cairn_cloud *found, const cairn_route *route) {
    double in_peaks = 0;
    for (size_t index = 0; index < CAIRN_PARTICLES;) {
        const mode next = next_mode(found, route, &index);
        const bool peak = next.width <= view_length(route->reach);
        if (next.weight > 0.9 && next.width <= route->reach)
            return peak ? CAIRN_TAU_PEAK : CAIRN_TAU_WIDE;
        in_peaks += peak && next.weight > 0.03 ? next.weight : 0;
    }
    return in_peaks > 0.7 ? CAIRN_TAU_AMBIGUOUS : CAIRN_TAU_FLAT;
}
