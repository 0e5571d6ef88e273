#include "core/field/drift.h"

#include <math.h>

enum {
    X = CAIRN_DRIFT_X,
    Y = CAIRN_DRIFT_Y,
    SKEW = CAIRN_DRIFT_SKEW,
    BIAS = CAIRN_DRIFT_BIAS,
    N = CAIRN_KALMAN_SIZE,
};

/* A share of the position's variance, added so that a flat covariance can be inverted. */
#define RIDGE 1e-12

cairn_drift cairn_drift_start(double bias_sigma) {
    cairn_drift self = {0};
    cairn_kalman_reset(&self.filter, BIAS, 0, cairn_square(bias_sigma));
    return self;
}

static void predict(cairn_kalman *filter, const cairn_track_mark *mark) {
    const cairn_point step = cairn_point_in((cairn_pose){0, 0, filter->mean[SKEW]}, mark->step);
    const cairn_kalman_matrix jacobian = {
        {{1, 0, -step.y, 0}, {0, 1, step.x, 0}, {0, 0, 1, mark->length}, {0, 0, 0, 1}}};
    cairn_kalman_propagate(filter, &jacobian);
    filter->mean[X] += step.x;
    filter->mean[Y] += step.y;
    filter->mean[SKEW] += mark->length * filter->mean[BIAS];
    filter->covariance.at[X][X] += mark->position_doubt;
    filter->covariance.at[Y][Y] += mark->position_doubt;
    filter->covariance.at[SKEW][SKEW] += mark->skew_doubt;
}

static void fuse(cairn_drift *self, int index, double value, double weight) {
    if (!(weight > 0))
        return;
    const bool exact = weight >= CAIRN_EXACT_WEIGHT;
    if (self->started)
        cairn_kalman_observe(&self->filter, index, value - self->filter.mean[index],
                             1 / fmin(weight, CAIRN_EXACT_WEIGHT));
    if (exact || !self->started)
        cairn_kalman_reset(&self->filter, index, value, exact ? 0 : 1 / weight);
}

void cairn_drift_advance(cairn_drift *self, const cairn_track_mark *mark) {
    if (self->started)
        predict(&self->filter, mark);
    fuse(self, X, mark->fix.x, mark->fix_weight);
    fuse(self, Y, mark->fix.y, mark->fix_weight);
    const double skew = self->started ? self->filter.mean[SKEW] : mark->fixed_skew;
    fuse(self, SKEW, skew + cairn_angle_wrap(mark->fixed_skew - skew), mark->skew_weight);
    self->started = true;
}

cairn_track_point cairn_drift_point(const cairn_drift *self) {
    const double *mean = self->filter.mean;
    const cairn_kalman_matrix *covariance = &self->filter.covariance;
    return (cairn_track_point){{mean[X], mean[Y]},
                               mean[SKEW],
                               covariance->at[X][X],
                               covariance->at[X][Y],
                               covariance->at[Y][Y]};
}

/* How far one of the other numbers moves with x and with y. */
static cairn_point slope_of(const cairn_kalman_matrix *covariance, int index) {
    const double ridge = RIDGE * (covariance->at[X][X] + covariance->at[Y][Y]);
    const double xx = covariance->at[X][X] + ridge, yy = covariance->at[Y][Y] + ridge;
    const double xy = covariance->at[X][Y], determinant = xx * yy - xy * xy;
    const double *with = covariance->at[index];
    if (!(determinant > 0))
        return (cairn_point){0, 0};
    return (cairn_point){(with[X] * yy - with[Y] * xy) / determinant,
                         (with[Y] * xx - with[X] * xy) / determinant};
}

/* Each number is a multiple of the position plus a part that is independent of it. This takes the
 * old position out, and puts the new one in. */
void cairn_drift_absorb(cairn_drift *self, cairn_track_point posterior) {
    cairn_kalman *filter = &self->filter;
    const cairn_point shift = {posterior.position.x - filter->mean[X],
                               posterior.position.y - filter->mean[Y]};
    cairn_kalman_matrix out = {{{0}}}, in = {{{1}, {0, 1}}};
    for (int i = SKEW; i < N; i++) {
        const cairn_point slope = slope_of(&filter->covariance, i);
        filter->mean[i] += slope.x * shift.x + slope.y * shift.y;
        out.at[i][i] = in.at[i][i] = 1;
        out.at[i][X] = -slope.x;
        out.at[i][Y] = -slope.y;
        in.at[i][X] = slope.x;
        in.at[i][Y] = slope.y;
    }
    cairn_kalman_propagate(filter, &out);
    cairn_kalman_reset(filter, X, posterior.position.x, posterior.xx);
    cairn_kalman_reset(filter, Y, posterior.position.y, posterior.yy);
    filter->covariance.at[X][Y] = filter->covariance.at[Y][X] = posterior.xy;
    cairn_kalman_propagate(filter, &in);
}
