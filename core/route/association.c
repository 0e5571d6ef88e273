#include "core/route/association.h"

#include <stdlib.h>

#include "core/route/scales.h"

enum { HELD = 48, POSE = 3, SIDE = POSE + 2 * HELD };

/* Squared standard deviations: within the first it is a known mark, and beyond the second new. */
#define SAME 7.0
#define OTHER 11.0
/* Travel, in reaches, after which a mark that has not been seen again is let go. */
#define MEMORY 0.6
#define MEMORY_OF_ONE_SIGHTING 0.08

typedef struct {
    uint32_t mark;
    double seen_at; /* Travel. */
    bool taken;     /* By a sighting of the present stop. */
} held_mark;

/* The state is the pose, then each held mark's place. */
typedef struct {
    cairn_association *found;
    double reach, travel;
    size_t count;
    held_mark held[HELD];
    double mean[SIDE], covariance[SIDE][SIDE];
} filter;

/* A sighting against one mark, along its ray and across it in standard deviations. */
typedef struct {
    size_t columns[5];
    double slope[2][5], miss[2];
} pairing;

static size_t side_of(const filter *self) {
    return POSE + 2 * self->count;
}

static cairn_pose pose_of(const filter *self) {
    return (cairn_pose){self->mean[0], self->mean[1], self->mean[2]};
}

static cairn_mark *mark_at(const filter *self, size_t slot) {
    return (cairn_mark *)self->found->marks.items + self->held[slot].mark;
}

/* Sets two rows and columns from `to` on to those of a point that hangs on the pose by `arm`. */
static void hang_on_pose(filter *self, size_t to, cairn_point arm) {
    const double lever[2] = {-arm.y, arm.x};
    for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < side_of(self); i++)
            self->covariance[to + k][i] =
                self->covariance[k][i] + lever[k] * self->covariance[2][i];
    for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < side_of(self); i++)
            self->covariance[i][to + k] =
                self->covariance[i][k] + lever[k] * self->covariance[i][2];
}

static void move(filter *self, cairn_pose step, cairn_odometry_noise noise) {
    const cairn_pose from = pose_of(self), to = cairn_pose_compose(from, step);
    const step_doubt doubt = doubt_of(step, noise, self->reach);
    hang_on_pose(self, 0, (cairn_point){to.x - from.x, to.y - from.y});
    self->mean[0] = to.x, self->mean[1] = to.y, self->mean[2] = to.theta;
    self->covariance[0][0] += doubt.position;
    self->covariance[1][1] += doubt.position;
    self->covariance[2][2] += doubt.heading;
    self->travel += travel_of(step, self->reach);
}

/* `seen` is in the route's frame. */
static pairing pair(const filter *self, const cairn_sighting *seen, size_t slot) {
    const size_t at = POSE + 2 * slot;
    const cairn_point arm = {self->mean[at] - self->mean[0], self->mean[at + 1] - self->mean[1]};
    const cairn_point axes[2] = {{seen->ray_x / seen->along, seen->ray_y / seen->along},
                                 {-seen->ray_y / seen->across, seen->ray_x / seen->across}};
    pairing result = {.columns = {0, 1, 2, at, at + 1}};
    for (size_t k = 0; k < 2; k++) {
        const cairn_point axis = axes[k];
        const double slope[] = {-axis.x, -axis.y, axis.x * arm.y - axis.y * arm.x, axis.x, axis.y};
        for (size_t i = 0; i < 5; i++)
            result.slope[k][i] = slope[i];
        result.miss[k] =
            axis.x * (seen->x - self->mean[at]) + axis.y * (seen->y - self->mean[at + 1]);
    }
    return result;
}

static double shared_variance(const filter *self, const pairing *with, size_t a, size_t b) {
    double sum = a == b;
    for (size_t i = 0; i < 5; i++)
        for (size_t j = 0; j < 5; j++)
            sum += with->slope[a][i] * self->covariance[with->columns[i]][with->columns[j]] *
                   with->slope[b][j];
    return sum;
}

/* How well it fits: its squared distance, and that plus the log of the spread. */
typedef struct {
    size_t slot;
    double surprise, cost;
} fit;

static fit best_fit(const filter *self, const cairn_sighting *seen) {
    fit best = {HELD, INFINITY, INFINITY};
    for (size_t slot = 0; slot < self->count; slot++) {
        const double *place = &self->mean[POSE + 2 * slot];
        if (self->held[slot].taken ||
            fabs(place[0] - seen->x) + fabs(place[1] - seen->y) > self->reach / 2)
            continue;
        const pairing with = pair(self, seen, slot);
        const double a = shared_variance(self, &with, 0, 0), b = shared_variance(self, &with, 0, 1),
                     c = shared_variance(self, &with, 1, 1), spread = a * c - b * b;
        const double u = with.miss[0], v = with.miss[1];
        const double surprise = (c * u * u - 2 * b * u * v + a * v * v) / spread;
        if (surprise < OTHER && surprise + log(spread) < best.cost)
            best = (fit){slot, surprise, surprise + log(spread)};
    }
    return best;
}

/* The two directions' noises are independent, so they are taken one after the other. */
static void observe(filter *self, pairing with) {
    const size_t side = side_of(self);
    for (size_t k = 0; k < 2; k++) {
        double gain[SIDE] = {0};
        for (size_t j = 0; j < 5; j++)
            for (size_t i = 0; i < side; i++)
                gain[i] += self->covariance[with.columns[j]][i] * with.slope[k][j];
        const double variance = shared_variance(self, &with, k, k);
        const double pull = with.miss[k] / variance;
        for (size_t j = 0; j < 5; j++)
            with.miss[1] -= with.slope[1][j] * gain[with.columns[j]] * pull;
        for (size_t i = 0; i < side; i++) {
            self->mean[i] += gain[i] * pull;
            const double share = gain[i] / variance;
            for (size_t j = 0; j < side; j++)
                self->covariance[i][j] -= share * gain[j];
        }
    }
}

/* The last takes its slot. */
static void let_go(filter *self, size_t slot) {
    const size_t to = POSE + 2 * slot, side = side_of(self), from = side - 2;
    mark_at(self, slot)->place = (cairn_point){self->mean[to], self->mean[to + 1]};
    for (size_t k = 0; k < 2; k++) {
        self->mean[to + k] = self->mean[from + k];
        for (size_t i = 0; i < side; i++)
            self->covariance[to + k][i] = self->covariance[from + k][i];
        for (size_t i = 0; i < side; i++)
            self->covariance[i][to + k] = self->covariance[i][from + k];
    }
    self->held[slot] = self->held[--self->count];
}

/* 1 when its time has come. */
static double staleness(const filter *self, size_t slot) {
    const double memory = mark_at(self, slot)->sightings > 1 ? MEMORY : MEMORY_OF_ONE_SIGHTING;
    return (self->travel - self->held[slot].seen_at) / (memory * self->reach);
}

static void make_room(filter *self) {
    size_t stalest = 0;
    for (size_t slot = 1; slot < self->count; slot++)
        stalest = staleness(self, slot) > staleness(self, stalest) ? slot : stalest;
    if (self->count == HELD)
        let_go(self, stalest);
}

static bool add_mark(filter *self, const cairn_sighting *seen, uint32_t *mark) {
    cairn_mark *added = CAIRN_ARRAY_EXTEND(cairn_mark, &self->found->marks, 1);
    if (!added)
        return false;
    *added = (cairn_mark){.sightings = 1};
    *mark = (uint32_t)self->found->marks.count - 1;
    make_room(self);
    const size_t at = side_of(self);
    self->held[self->count++] = (held_mark){*mark, self->travel, true};
    self->mean[at] = seen->x, self->mean[at + 1] = seen->y;
    hang_on_pose(self, at, (cairn_point){seen->x - self->mean[0], seen->y - self->mean[1]});
    const double extra = cairn_square(seen->along) - cairn_square(seen->across);
    const double ray[2] = {seen->ray_x, seen->ray_y};
    for (size_t i = 0; i < 2; i++)
        for (size_t j = 0; j < 2; j++)
            self->covariance[at + i][at + j] +=
                extra * ray[i] * ray[j] + (i == j) * cairn_square(seen->across);
    return true;
}

/* Takes the sightings that fit within `gate`. The others are left as CAIRN_NO_MARK. */
static void match(filter *self, const cairn_sighting *sightings, uint32_t *marks, size_t count,
                  double gate, uint32_t least_seen) {
    for (size_t i = 0; i < count; i++) {
        if (marks[i] != CAIRN_NO_MARK)
            continue;
        const cairn_sighting seen = cairn_sighting_placed(&sightings[i], pose_of(self));
        const fit best = best_fit(self, &seen);
        if (best.surprise > gate || mark_at(self, best.slot)->sightings < least_seen)
            continue;
        observe(self, pair(self, &seen, best.slot));
        marks[i] = self->held[best.slot].mark;
        self->held[best.slot] = (held_mark){marks[i], self->travel, true};
        mark_at(self, best.slot)->sightings++;
    }
}

static bool look(filter *self, const cairn_sighting *sightings, uint32_t *marks, size_t count) {
    for (size_t slot = self->count; slot-- > 0;) {
        self->held[slot].taken = false;
        if (staleness(self, slot) > 1)
            let_go(self, slot);
    }
    for (size_t i = 0; i < count; i++)
        marks[i] = CAIRN_NO_MARK;
    /* The surest go first, and narrow the pose for the rest. */
    match(self, sightings, marks, count, SAME / 3, 3);
    match(self, sightings, marks, count, SAME, 1);
    for (size_t i = 0; i < count; i++) {
        const cairn_sighting seen = cairn_sighting_placed(&sightings[i], pose_of(self));
        if (marks[i] == CAIRN_NO_MARK && best_fit(self, &seen).slot == HELD &&
            !add_mark(self, &seen, &marks[i]))
            return false;
    }
    return true;
}

cairn_status cairn_associate(cairn_association *self, cairn_lesson *lesson) {
    *self = (cairn_association){.mark_of = calloc(lesson->sightings.count + 1, sizeof(uint32_t))};
    filter *slam = calloc(1, sizeof *slam);
    bool sound = slam && self->mark_of;
    if (sound) {
        slam->found = self;
        slam->reach = lesson->reach;
    }
    const cairn_sighting *sightings = lesson->sightings.items;
    for (size_t i = 0; sound && i < lesson->stops.count; i++) {
        cairn_lesson_stop *stop = (cairn_lesson_stop *)lesson->stops.items + i;
        move(slam, stop->step, lesson->noise);
        sound = look(slam, sightings + stop->first_sighting, self->mark_of + stop->first_sighting,
                     stop->sighting_count);
        stop->pose = pose_of(slam);
    }
    while (sound && slam->count > 0)
        let_go(slam, 0);
    free(slam);
    return sound ? CAIRN_OK : CAIRN_NO_MEMORY;
}

void cairn_association_release(cairn_association *self) {
    cairn_array_release(&self->marks);
    free(self->mark_of);
    self->mark_of = NULL;
}
