#include "core/field/fit.h"

#include <stdlib.h>
#include <string.h>

#include "core/field/squares.h"

#define NEIGHBOURS_REACH 1.5 /* lengths */
#define FREEDOM 12.0         /* Of the Student's t that a sample's error is taken to follow. */
#define SETTLED 1e-4         /* A step that gains less than this for each mark is the last. */

enum { X, Y, SKEW, PER_MARK, HALVINGS = 4 };

/* Goes over every term. With `squares` it adds their rows there too. */
typedef struct {
    const cairn_fit_problem *problem;
    const size_t
        *offsets; /* By track: its first free mark's unknowns, which its bias comes before. */
    cairn_squares *squares;
    double cost;
} pass;

static size_t first_free(const cairn_fit_problem *self, size_t track) {
    return track < self->first_track    ? self->tracks[track].count
           : track == self->first_track ? self->first_mark
                                        : 0;
}

/* Below 0 for one that is fixed. */
static int unknown_of(const pass *self, size_t track, size_t mark, int which) {
    const size_t first = first_free(self->problem, track);
    return mark < first ? -1 : (int)(self->offsets[track] + (mark - first) * PER_MARK) + which;
}

static int bias_unknown(const pass *self, size_t track) {
    return first_free(self->problem, track) == 0 ? (int)self->offsets[track] - 1 : -1;
}

static void add(pass *self, const cairn_term *terms, size_t count, double miss, double weight) {
    self->cost += weight * miss * miss / 2;
    if (self->squares && weight > 0)
        cairn_squares_add(self->squares, terms, count, miss, sqrt(weight));
}

static void add_odometry(pass *self, size_t index, size_t i) {
    const cairn_track *track = &self->problem->tracks[index];
    const cairn_track_mark *mark = &track->marks[i];
    const cairn_track_point from = track->points[i - 1], to = track->points[i];
    const cairn_point step = cairn_point_in((cairn_pose){0, 0, from.skew}, mark->step);
    const int skew = unknown_of(self, index, i - 1, SKEW);
    add(self,
        (cairn_term[]){{unknown_of(self, index, i, X), 1},
                       {unknown_of(self, index, i - 1, X), -1},
                       {skew, step.y}},
        3, from.position.x + step.x - to.position.x, 1 / mark->position_doubt);
    add(self,
        (cairn_term[]){{unknown_of(self, index, i, Y), 1},
                       {unknown_of(self, index, i - 1, Y), -1},
                       {skew, -step.x}},
        3, from.position.y + step.y - to.position.y, 1 / mark->position_doubt);
    add(self,
        (cairn_term[]){{unknown_of(self, index, i, SKEW), 1},
                       {skew, -1},
                       {bias_unknown(self, index), -mark->length}},
        3, from.skew + track->bias * mark->length - to.skew, 1 / mark->skew_doubt);
}

static void add_track(pass *self, size_t index) {
    const cairn_track *track = &self->problem->tracks[index];
    if (bias_unknown(self, index) >= 0)
        add(self, &(cairn_term){bias_unknown(self, index), 1}, 1, -track->bias,
            1 / (cairn_square(track->bias_sigma) + 1e-14));
    for (size_t i = first_free(self->problem, index); i < track->count; i++) {
        const cairn_track_mark *mark = &track->marks[i];
        const cairn_track_point *point = &track->points[i];
        const int x = unknown_of(self, index, i, X), y = unknown_of(self, index, i, Y);
        if (i > 0)
            add_odometry(self, index, i);
        /* The term of 0 has x and y share a row, so that their covariance is found. */
        add(self, (cairn_term[]){{x, 1}, {y, 0}}, 2, mark->fix.x - point->position.x,
            mark->fix_weight);
        add(self, &(cairn_term){y, 1}, 1, mark->fix.y - point->position.y, mark->fix_weight);
        add(self, &(cairn_term){unknown_of(self, index, i, SKEW), 1}, 1,
            cairn_angle_wrap(mark->fixed_skew - point->skew), mark->skew_weight);
    }
}

static void add_slopes(pass *self, const cairn_fit_field *field, size_t index,
                       const cairn_point *slopes, double target, double weight) {
    const cairn_neighbours *near = &field->neighbours[index];
    cairn_term terms[2 * (CAIRN_NEIGHBOURS + 1)];
    for (size_t i = 0; i <= near->count; i++) {
        const cairn_sample sample = field->samples.items[i < near->count ? near->of[i] : index];
        terms[2 * i] = (cairn_term){unknown_of(self, sample.track, sample.mark, X), slopes[i].x};
        terms[2 * i + 1] =
            (cairn_term){unknown_of(self, sample.track, sample.mark, Y), slopes[i].y};
    }
    cairn_squares_add(self->squares, terms, 2 * ((size_t)near->count + 1), target, weight);
}

/* Fisher scoring: one row for the prediction's mean, and one for its variance. */
static void add_sample(pass *self, const cairn_fit_field *field, size_t index) {
    const cairn_neighbourhood near = cairn_samples_round(
        field->samples, self->problem->tracks, index, &field->neighbours[index], field->mean);
    cairn_prediction_slopes slopes;
    const cairn_prediction expected =
        cairn_predict(self->problem->kernel, field->model, &near, self->squares ? &slopes : NULL);
    const double miss = field->samples.items[index].value - field->mean - expected.mean;
    const double surprise = miss * miss / expected.variance,
                 trust = (FREEDOM + 1) / (FREEDOM + surprise);
    self->cost += ((FREEDOM + 1) * log1p(surprise / FREEDOM) +
                   log(expected.variance / cairn_square(field->model.sigma))) /
                  2;
    if (!self->squares)
        return;
    add_slopes(self, field, index, slopes.mean, miss, sqrt(trust / expected.variance));
    add_slopes(self, field, index, slopes.variance, (trust * surprise - 1) * expected.variance,
               sqrt(0.5) / expected.variance);
}

static size_t first_free_sample(const cairn_fit_problem *self, cairn_samples samples) {
    size_t first = samples.count;
    while (first > 0 &&
           samples.items[first - 1].mark >= first_free(self, samples.items[first - 1].track))
        first--;
    return first;
}

static double go_over(pass self) {
    const cairn_fit_problem *problem = self.problem;
    for (size_t i = problem->first_track; i < problem->track_count; i++)
        add_track(&self, i);
    for (const cairn_fit_field *field = problem->fields;
         field < problem->fields + problem->field_count; field++)
        for (size_t i = first_free_sample(problem, field->samples); i < field->samples.count; i++)
            add_sample(&self, field, i);
    return self.cost;
}

static void find_neighbours(cairn_fit_problem *self) {
    for (const cairn_fit_field *field = self->fields; field < self->fields + self->field_count;
         field++)
        self->failed =
            self->failed ||
            !cairn_samples_find_neighbours(
                field->samples, self->tracks, first_free_sample(self, field->samples),
                self->alone ? 0 : NEIGHBOURS_REACH * field->model.length, field->neighbours);
}

/* The last offset is the number of unknowns. NULL after a failure. */
static size_t *number_unknowns(cairn_fit_problem *self) {
    size_t *offsets = self->failed ? NULL : calloc(self->track_count + 1, sizeof *offsets),
           count = 0;
    self->failed |= !offsets;
    for (size_t i = 0; offsets && i < self->track_count; i++) {
        offsets[i] = count + (first_free(self, i) == 0);
        offsets[self->track_count] = count =
            offsets[i] + (self->tracks[i].count - first_free(self, i)) * PER_MARK;
    }
    return offsets;
}

double cairn_fit_cost(cairn_fit_problem *self) {
    find_neighbours(self);
    size_t *offsets = number_unknowns(self);
    const double cost = offsets ? go_over((pass){.problem = self, .offsets = offsets}) : INFINITY;
    free(offsets);
    return cost;
}

static void move(const pass *at, const double *step, double share) {
    for (size_t index = at->problem->first_track; index < at->problem->track_count; index++) {
        cairn_track *track = &at->problem->tracks[index];
        if (bias_unknown(at, index) >= 0)
            track->bias += share * step[bias_unknown(at, index)];
        for (size_t i = first_free(at->problem, index); i < track->count; i++) {
            const double *own = step + unknown_of(at, index, i, X);
            track->points[i].position.x += share * own[X];
            track->points[i].position.y += share * own[Y];
            track->points[i].skew += share * own[SKEW];
        }
    }
}

/* Moves as far along the step as lowers the cost, and returns the gain. */
static double search_line(pass at, const double *step, double cost) {
    double taken = 0;
    for (int i = 0; i < HALVINGS; i++) {
        const double share = ldexp(1, -i);
        move(&at, step, share - taken);
        taken = share;
        const double gain = cost - go_over(at);
        if (gain > 0)
            return gain;
    }
    move(&at, step, -taken);
    return 0;
}

/* Leaves the rows at the present tracks in `at`, and gives their solution. NULL if there is none.
 */
static const double *linearise(cairn_fit_problem *self, pass *at, double *cost) {
    find_neighbours(self);
    at->squares = self->failed ? NULL : cairn_squares_create(at->offsets[self->track_count]);
    self->failed |= !at->squares;
    if (self->failed)
        return NULL;
    *cost = go_over(*at);
    return isfinite(*cost) ? cairn_squares_solve(at->squares) : NULL;
}

double cairn_fit_improve(cairn_fit_problem *self, int steps) {
    size_t *offsets = number_unknowns(self);
    double cost = INFINITY, gain = INFINITY;
    for (int i = 0;
         offsets && i < steps && gain > SETTLED * (double)offsets[self->track_count] / PER_MARK;
         i++) {
        pass at = {.problem = self, .offsets = offsets};
        const double *step = linearise(self, &at, &cost);
        gain = step ? search_line((pass){.problem = self, .offsets = offsets}, step, cost) : 0;
        cost -= gain;
        cairn_squares_destroy(at.squares);
    }
    free(offsets);
    return cost;
}

void cairn_fit_doubt(cairn_fit_problem *self) {
    size_t *offsets = number_unknowns(self);
    pass at = {.problem = self, .offsets = offsets};
    double cost;
    const bool solved = offsets && linearise(self, &at, &cost);
    self->failed |= solved && !cairn_squares_invert(at.squares);
    for (size_t index = self->first_track; solved && !self->failed && index < self->track_count;
         index++)
        for (size_t i = first_free(self, index); i < self->tracks[index].count; i++) {
            cairn_track_point *point = &self->tracks[index].points[i];
            const int x = unknown_of(&at, index, i, X), y = unknown_of(&at, index, i, Y);
            point->xx = cairn_squares_covariance(at.squares, x, x);
            point->xy = cairn_squares_covariance(at.squares, x, y);
            point->yy = cairn_squares_covariance(at.squares, y, y);
        }
    cairn_squares_destroy(at.squares);
    free(offsets);
}
