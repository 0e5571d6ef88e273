#include "core/field/smoother.h"

#include <stdlib.h>
#include <string.h>

#include "core/field/fit.h"

enum {
    SMALLEST_WINDOW = 64,
    WINDOW_GROWTH = 4,
    WINDOW_STEPS = 3,
    WHOLE_STEPS = 8,
    LONGEST_SCANNED = 3000, /* marks. A longer track's bias is known by then. */
    MOST_BIASES = 101,
    RIVALS = 2,
};

/* In nats: what other passes must gain for a track, over plain odometry, for it to be believed. */
#define LEAST_GAIN 7.0

/* A sharp field prefers a track that never meets itself to one that nearly does. So a search for
 * the heading bias is made on a blurred one. */
typedef struct {
    double length, noise, spacing; /* Times the length, the sigma at least, and the new length. */
} focus;

static const focus sharp = {1, 0, 0.1}, blurred = {2, 0.7, 0.15};

void cairn_track_extend(cairn_track *self) {
    const cairn_track_mark *mark = &self->marks[self->count - 1];
    cairn_track_point *point = &self->points[self->count - 1];
    if (self->count == 1) {
        *point = (cairn_track_point){mark->fix, mark->fixed_skew, 1 / mark->fix_weight, 0,
                                     1 / mark->fix_weight};
        return;
    }
    const cairn_track_point last = point[-1];
    *point = (cairn_track_point){
        cairn_point_in((cairn_pose){last.position.x, last.position.y, last.skew}, mark->step),
        last.skew + self->bias * mark->length, last.xx + mark->position_doubt, last.xy,
        last.yy + mark->position_doubt};
}

size_t cairn_smoother_due(size_t count) {
    size_t whole = SMALLEST_WINDOW / 2;
    while (whole < count)
        whole += whole / 3;
    if (whole == count)
        return count;
    size_t due = 0;
    for (size_t window = SMALLEST_WINDOW; (window < count || due == 0) && count % (window / 4) == 0;
         window *= WINDOW_GROWTH)
        due = window;
    return due < count ? due : count;
}

typedef struct {
    cairn_smoothing given;
    cairn_kernel kernel;
    cairn_fit_problem problem;
} smoother;

static void end(smoother *self) {
    for (size_t i = 0; self->problem.fields && i < self->given.field_count; i++) {
        free(self->problem.fields[i].samples.items);
        free(self->problem.fields[i].neighbours);
    }
    free(self->problem.fields);
}

static void begin(smoother *self, cairn_smoothing given) {
    self->given = given;
    cairn_kernel_fill(&self->kernel);
    cairn_fit_field *fields = calloc(given.field_count + 1, sizeof *fields);
    self->problem = (cairn_fit_problem){&self->kernel, given.tracks,      1,
                                        fields,        given.field_count, .failed = !fields};
    for (size_t i = 0; fields && i < given.field_count; i++) {
        fields[i].samples.items = calloc(given.fields[i].samples.count, sizeof(cairn_sample));
        fields[i].neighbours = malloc(given.fields[i].samples.count * sizeof(cairn_neighbours));
        self->problem.failed |= !fields[i].samples.items || !fields[i].neighbours;
    }
}

/* Takes the samples of the problem's tracks that are far enough apart to tell anything new. */
static void look_through(smoother *self, focus lens) {
    for (size_t f = 0; !self->problem.failed && f < self->given.field_count; f++) {
        const cairn_smoothed_field *given = &self->given.fields[f];
        cairn_fit_field *field = &self->problem.fields[f];
        field->mean = given->mean;
        field->model =
            (cairn_candidate){lens.length * given->gauged.length, given->gauged.sigma,
                              fmax(given->gauged.noise, lens.noise * given->gauged.sigma)};
        field->samples.count = 0;
        double driven = 0;
        /* In a field that is mostly noise, any track finds matches if it looks hard enough. */
        const size_t usable =
            given->gauged.noise < 2 * given->gauged.sigma ? given->samples.count : 0;
        for (size_t i = 0; field->samples.items && i < usable &&
                           given->samples.items[i].track < self->problem.track_count;
             i++) {
            const cairn_sample *sample = &given->samples.items[i];
            const bool follows = i > 0 && sample[-1].track == sample->track;
            for (size_t mark = follows ? sample[-1].mark : sample->mark; mark < sample->mark;
                 mark++)
                driven += self->given.tracks[sample->track].marks[mark + 1].length;
            if (follows && driven < lens.spacing * field->model.length)
                continue;
            field->samples.items[field->samples.count++] = *sample;
            driven = 0;
        }
    }
}

static void reckon(cairn_track *track, double bias) {
    const size_t count = track->count;
    track->bias = bias;
    for (size_t i = 1; i <= count; i++) {
        track->count = i;
        cairn_track_extend(track);
    }
}

/* How many biases must be tried for one to bring the track within a length of the truth. Under 3 if
 * there is no need. */
static int biases_to_try(const smoother *self, const cairn_track *track) {
    double driven = 0, furthest = 0, shortest = INFINITY;
    for (size_t i = 1; i < track->count; i++) {
        driven += track->marks[i].length;
        furthest =
            fmax(furthest, cairn_distance(track->points[0].position, track->points[i].position));
    }
    for (size_t i = 0; i < self->given.field_count; i++)
        shortest = fmin(shortest, self->given.fields[i].gauged.length);
    return track->count > LONGEST_SCANNED
               ? 0
               : (int)fmin(2.5 * track->bias_sigma * driven * furthest / shortest, MOST_BIASES);
}

/* Fills `best` with the biases at the deepest dips of the cost, and returns how many there are. */
static int scan_biases(smoother *self, cairn_track *track, int count, double best[RIVALS]) {
    double costs[MOST_BIASES];
    const double step = 5 * track->bias_sigma / (count - 1), lowest = -2.5 * track->bias_sigma;
    for (int i = 0; i < count; i++) {
        reckon(track, lowest + i * step);
        costs[i] = cairn_fit_cost(&self->problem);
    }
    double depths[RIVALS];
    int found = 0;
    for (int i = 0; i < count; i++) {
        if ((i > 0 && costs[i - 1] < costs[i]) || (i + 1 < count && costs[i + 1] <= costs[i]) ||
            (found == RIVALS && depths[RIVALS - 1] <= costs[i]))
            continue;
        int at = found < RIVALS ? found++ : RIVALS - 1;
        for (; at > 0 && depths[at - 1] > costs[i]; at--)
            depths[at] = depths[at - 1], best[at] = best[at - 1];
        depths[at] = costs[i];
        best[at] = lowest + i * step;
    }
    return found;
}

static double descend_from_afar(smoother *self) {
    look_through(self, blurred);
    cairn_fit_improve(&self->problem, WHOLE_STEPS / 2);
    look_through(self, sharp);
    return cairn_fit_improve(&self->problem, WHOLE_STEPS);
}

static bool has_fixes(const cairn_track *track) {
    for (size_t i = 1; i < track->count; i++)
        if (track->marks[i].fix_weight > 0)
            return true;
    return false;
}

/* The best of several tries. */
typedef struct {
    double cost, bias;
    cairn_track_point *points;
} best_try;

static bool keep_if_better(best_try *self, const cairn_track *track, double cost) {
    if (!(cost <= self->cost))
        return false;
    self->cost = cost;
    self->bias = track->bias;
    memcpy(self->points, track->points, track->count * sizeof *track->points);
    return true;
}

static void try_other_biases(smoother *self, cairn_track *track, best_try *best) {
    const int biases = biases_to_try(self, track);
    if (biases < 3)
        return;
    double starts[RIVALS];
    look_through(self, blurred);
    for (int i = scan_biases(self, track, biases, starts); i-- > 0;) {
        reckon(track, starts[i]);
        keep_if_better(best, track, descend_from_afar(self));
    }
    look_through(self, sharp);
}

/* The rival theory: that one pass says nothing of another, as when a sensor drifts. */
static bool try_odometry(smoother *self, cairn_track *track, best_try *best) {
    reckon(track, 0);
    self->problem.alone = true;
    const double cost = cairn_fit_cost(&self->problem);
    self->problem.alone = false;
    return keep_if_better(best, track, cost - LEAST_GAIN);
}

/* Fits the whole of the problem's last track. False if it is left to its odometry. */
static bool fit_track(smoother *self) {
    cairn_track *track = &self->given.tracks[self->problem.track_count - 1];
    look_through(self, sharp);
    const double cost = cairn_fit_improve(&self->problem, WHOLE_STEPS);
    if (has_fixes(track))
        return true;
    best_try best = {INFINITY, track->bias, calloc(track->count, sizeof *track->points)};
    self->problem.failed |= !best.points;
    if (!best.points)
        return false;
    keep_if_better(&best, track, isnan(cost) ? INFINITY : cost);
    try_other_biases(self, track, &best);
    const bool helped = !try_odometry(self, track, &best);
    track->bias = best.bias;
    memcpy(track->points, best.points, track->count * sizeof *track->points);
    free(best.points);
    return helped;
}

static cairn_status conclude(smoother *self) {
    cairn_fit_doubt(&self->problem);
    end(self);
    return self->problem.failed ? CAIRN_NO_MEMORY : CAIRN_OK;
}

cairn_status cairn_smoother_refit(cairn_smoothing smoothing, size_t marks) {
    const cairn_track *track = smoothing.tracks;
    const size_t first = track->count - marks;
    smoother self;
    begin(&self, smoothing);
    self.problem.first_mark = first;
    if (first == 0) {
        /* A track that the fields have not helped is no surer for them. */
        self.problem.alone = !fit_track(&self);
        return conclude(&self);
    }
    look_through(&self, sharp);
    cairn_fit_improve(&self.problem, WINDOW_STEPS);
    const cairn_status status = conclude(&self);
    /* The window hangs on the last fixed point. Its own fixes and loops make that matter less. */
    for (size_t i = first; i < track->count; i++) {
        cairn_track_point *point = &track->points[i];
        if (track->marks[i].fix_weight > 0)
            break;
        point->xx += track->points[first - 1].xx;
        point->xy += track->points[first - 1].xy;
        point->yy += track->points[first - 1].yy;
    }
    return status;
}

cairn_status cairn_smoother_settle(cairn_smoothing smoothing) {
    smoother self;
    begin(&self, smoothing);
    bool helped = false;
    for (size_t i = 0; i < smoothing.track_count; i++) {
        if (smoothing.tracks[i].count == 0)
            continue;
        self.problem.first_track = i;
        self.problem.track_count = i + 1;
        helped |= fit_track(&self);
    }
    self.problem.alone = !helped;
    self.problem.first_track = 0;
    if (smoothing.track_count > 1 && helped)
        cairn_fit_improve(&self.problem, WHOLE_STEPS);
    return conclude(&self);
}
