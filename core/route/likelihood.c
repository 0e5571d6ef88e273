#include "core/route/likelihood.h"

#include "core/base/lanes.h"

#define FAR 80.0F /* Squared standard deviations, beyond which a Gaussian is as good as 0. */

/* In the greater of a sighting's standard deviations. Further off, a landmark adds under 1e-7. */
#define REACH_OF_A_SIGHTING 6.0F

/* A stretch's landmarks, and for each sighting those that could matter from any pose near `centre`.
 * Once a rover is located that is one or none, and all its particles share the list. */
typedef struct {
    const cairn_landmark *landmarks;
    int32_t stretch;
    size_t count;
    bool narrowed;
    cairn_pose centre;
    float shift, turn; /* How far a pose may be from the centre. */
    uint64_t candidates[CAIRN_VIEW_LIMIT];
} shortlist;

_Static_assert(CAIRN_MOST_EXPECTED <= 64, "a bit for each landmark");

typedef struct {
    lanes x, y, theta;
} pose_lanes;

LANES_INLINE bool all_near(const shortlist *list, pose_lanes poses, lane_bits which) {
    const lanes dx = poses.x - (float)list->centre.x, dy = poses.y - (float)list->centre.y;
    const lanes turn = lanes_wrap(poses.theta - (float)list->centre.theta);
    return !lanes_any(which & ((dx * dx + dy * dy > list->shift * list->shift) |
                               (turn * turn > list->turn * list->turn)));
}

static void narrow(shortlist *self, const cairn_view *view) {
    const float c = (float)cos(self->centre.theta), s = (float)sin(self->centre.theta);
    for (size_t i = 0; i < view->count; i++) {
        const cairn_sighting *seen = &view->seen[i];
        const float x = (float)self->centre.x + c * seen->x - s * seen->y;
        const float y = (float)self->centre.y + s * seen->x + c * seen->y;
        const float reach =
            REACH_OF_A_SIGHTING * (seen->along > seen->across ? seen->along : seen->across) +
            self->shift + self->turn * sqrtf(seen->x * seen->x + seen->y * seen->y);
        self->candidates[i] = 0;
        for (size_t k = 0; k < self->count; k++) {
            const float dx = self->landmarks[k].x - x, dy = self->landmarks[k].y - y;
            self->candidates[i] |= (uint64_t)(dx * dx + dy * dy < reach * reach) << k;
        }
    }
}

/* Makes the list hold for the lanes `which`, of which `lane` is one. */
LANES_INLINE void prepare(shortlist *self, const cairn_route *route, const cairn_view *view,
                          int32_t stretch, pose_lanes poses, lane_bits which, size_t lane) {
    if (self->stretch == stretch && self->narrowed && all_near(self, poses, which))
        return;
    self->stretch = stretch;
    self->landmarks = route->expected + route->stretches[stretch].first;
    self->count = route->stretches[stretch].count;
    self->centre = (cairn_pose){poses.x[lane], poses.y[lane], poses.theta[lane]};
    self->narrowed = all_near(self, poses, which);
    if (self->narrowed)
        narrow(self, view);
    for (size_t i = 0; !self->narrowed && i < view->count; i++)
        self->candidates[i] = self->count ? UINT64_MAX >> (64 - self->count) : 0;
}

/* The greatest of the landmarks' Gaussians, or their sum. */
LANES_INLINE lanes closeness(const cairn_landmark *landmarks, uint64_t candidates,
                             const cairn_sighting *seen, pose_lanes poses, lanes_direction ahead,
                             bool summed) {
    const lanes x = poses.x + (ahead.cos * seen->x - ahead.sin * seen->y);
    const lanes y = poses.y + (ahead.sin * seen->x + ahead.cos * seen->y);
    const lanes ray_x = ahead.cos * seen->ray_x - ahead.sin * seen->ray_y;
    const lanes ray_y = ahead.sin * seen->ray_x + ahead.cos * seen->ray_y;
    const float per_along = 1 / seen->along, per_across = 1 / seen->across;
    lanes least = lanes_of(FAR), sum = lanes_of(0);
    for (; candidates; candidates &= candidates - 1) {
        const cairn_landmark landmark = landmarks[__builtin_ctzll(candidates)];
        const lanes dx = landmark.x - x, dy = landmark.y - y;
        const lanes along = (dx * ray_x + dy * ray_y) * per_along;
        const lanes across = (dy * ray_x - dx * ray_y) * per_across;
        const lanes miss = along * along + across * across;
        if (summed)
            sum += lanes_exp(-0.5F * lanes_min(miss, lanes_of(FAR)));
        else
            least = lanes_min(miss, least);
    }
    return summed ? sum : lanes_exp(-0.5F * least);
}

LANES_INLINE lanes weigh(const shortlist *list, cairn_sensor_model model, const cairn_view *view,
                         pose_lanes poses) {
    static const float floors[] = {0.05F, 0.1F, 0.2F};
    const lanes_direction ahead = lanes_direction_of(poses.theta);
    const bool summed = model != CAIRN_SENSOR_NEAREST;
    const float gain = summed && list->count > 0 ? 0.8F / (float)list->count : 0.8F;
    lanes sum = lanes_of(0);
    for (size_t i = 0; i < view->count; i++) {
        const cairn_sighting *seen = &view->seen[i];
        const float peak = model == CAIRN_SENSOR_GAUSSIAN ? (float)cairn_peak_ratio(seen) : 1;
        sum += lanes_log(
            gain * peak *
                closeness(list->landmarks, list->candidates[i], seen, poses, ahead, summed) +
            floors[model]);
    }
    return sum;
}

/* Neighbouring poses are mostly in one stretch. The lanes are weighed once for each that they are
 * in. */
CAIRN_VECTORISED void cairn_likelihood(const cairn_route *route, cairn_sensor_model model,
                                       const cairn_view *view, cairn_poses poses,
                                       float *log_likelihood) {
    /* A cloud often straddles two stretches. */
    shortlist lists[2];
    lists[0] = lists[1] =
        (shortlist){.stretch = -1, .shift = (float)route->reach / 25, .turn = 0.06F};
    for (size_t first = 0; first < poses.count; first += LANES) {
        const pose_lanes block = {lanes_load(poses.x + first), lanes_load(poses.y + first),
                                  lanes_load(poses.theta + first)};
        lane_bits stretches = {0};
        for (size_t i = 0; i < LANES; i++)
            stretches[i] = (int32_t)route->keyframes[poses.keyframe[first + i]].stretch;
        lanes result = lanes_of(0);
        for (size_t i = 0; i < LANES; i++) {
            if (stretches[i] < 0)
                continue;
            const lane_bits alike = stretches == stretches[i];
            shortlist *list = &lists[stretches[i] % 2];
            prepare(list, route, view, stretches[i], block, alike, i);
            result = lanes_choose(alike, weigh(list, model, view, block), result);
            stretches |= alike;
        }
        lanes_store(log_likelihood + first, result);
    }
}
