#include "core/pose/belief.h"

#include <math.h>

enum { X, Y, HEADING, BIAS };
enum { AHEAD_X = HEADING, AHEAD_Y = BIAS }; /* What the last two numbers hold while aligning. */

/* Heading deviations (rad) below which linearising is safe, and above which it is given up. */
#define ALIGNED_BELOW 0.15
#define LOST_ABOVE 0.6

/* Keeps the algebra defined when both the belief and an observation are exact. */
#define LEAST_VARIANCE 1e-12

cairn_pose_belief cairn_pose_belief_at(cairn_pose pose, cairn_odometry_noise noise) {
    cairn_pose_belief self = {.noise = noise};
    cairn_pose_belief_set_position(&self, (cairn_point){pose.x, pose.y}, 0);
    cairn_pose_belief_set_heading(&self, pose.theta, 0);
    cairn_kalman_reset(&self.kalman, BIAS, 0, cairn_square(noise.bias));
    return self;
}

static void move_with_heading(cairn_kalman *kalman, cairn_pose step, double distance) {
    double *mean = kalman->mean;
    const double drift = mean[BIAS] * distance;
    const double c = cos(mean[HEADING] + drift / 2), s = sin(mean[HEADING] + drift / 2);
    const double dx = c * step.x - s * step.y, dy = s * step.x + c * step.y;
    mean[X] += dx;
    mean[Y] += dy;
    mean[HEADING] = cairn_angle_wrap(mean[HEADING] + step.theta + drift);
    cairn_kalman_propagate(kalman, &(cairn_kalman_matrix){{{1, 0, -dy, -dy * distance / 2},
                                                           {0, 1, dx, dx * distance / 2},
                                                           {0, 0, 1, distance},
                                                           {0, 0, 0, 1}}});
}

static void move_while_aligning(cairn_kalman *kalman, cairn_pose step) {
    double *mean = kalman->mean;
    const double c = cos(step.theta), s = sin(step.theta);
    const cairn_point ahead = {mean[AHEAD_X], mean[AHEAD_Y]};
    mean[X] += ahead.x * step.x - ahead.y * step.y;
    mean[Y] += ahead.y * step.x + ahead.x * step.y;
    mean[AHEAD_X] = c * ahead.x - s * ahead.y;
    mean[AHEAD_Y] = s * ahead.x + c * ahead.y;
    cairn_kalman_propagate(
        kalman,
        &(cairn_kalman_matrix){
            {{1, 0, step.x, -step.y}, {0, 1, step.y, step.x}, {0, 0, c, -s}, {0, 0, s, c}}});
}

void cairn_pose_belief_move(cairn_pose_belief *self, cairn_pose step) {
    const double distance = sqrt(cairn_square(step.x) + cairn_square(step.y));
    if (self->aligning)
        move_while_aligning(&self->kalman, step);
    else
        move_with_heading(&self->kalman, step, distance);
    cairn_pose_belief_blur(self, cairn_square(self->noise.position) * distance,
                           cairn_square(self->noise.heading) * distance +
                               cairn_square(self->noise.turn) * fabs(step.theta));
}

void cairn_pose_belief_blur(cairn_pose_belief *self, double position_variance,
                            double heading_variance) {
    cairn_kalman_matrix *covariance = &self->kalman.covariance;
    covariance->at[X][X] += position_variance;
    covariance->at[Y][Y] += position_variance;
    covariance->at[HEADING][HEADING] += heading_variance;
    if (self->aligning)
        covariance->at[AHEAD_Y][AHEAD_Y] += heading_variance;
}

double cairn_pose_belief_position_surprise(const cairn_pose_belief *self, cairn_point position,
                                           double variance) {
    const cairn_kalman_matrix *covariance = &self->kalman.covariance;
    const double xx = covariance->at[X][X] + variance + LEAST_VARIANCE;
    const double yy = covariance->at[Y][Y] + variance + LEAST_VARIANCE;
    const double xy = covariance->at[X][Y];
    const double dx = position.x - self->kalman.mean[X], dy = position.y - self->kalman.mean[Y];
    return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
}

double cairn_pose_belief_heading_surprise(const cairn_pose_belief *self, double heading,
                                          double variance) {
    const double residual = cairn_angle_wrap(heading - cairn_pose_belief_mean(self).theta);
    return cairn_square(residual) /
           (cairn_square(cairn_pose_belief_heading_sigma(self)) + variance + LEAST_VARIANCE);
}

/* Turns the heading vector into an angle, keeping its correlation with the position. */
static void finish_aligning(cairn_pose_belief *self) {
    const cairn_point ahead = {self->kalman.mean[AHEAD_X], self->kalman.mean[AHEAD_Y]};
    const double length_squared = fmax(cairn_square(ahead.x) + cairn_square(ahead.y), 1e-6);
    cairn_kalman_propagate(&self->kalman, &(cairn_kalman_matrix){{{1, 0, 0, 0},
                                                                  {0, 1, 0, 0},
                                                                  {0, 0, -ahead.y / length_squared,
                                                                   ahead.x / length_squared}}});
    self->kalman.mean[HEADING] = atan2(ahead.y, ahead.x);
    cairn_kalman_reset(&self->kalman, BIAS, 0, cairn_square(self->noise.bias));
    self->aligning = false;
}

void cairn_pose_belief_observe_position(cairn_pose_belief *self, cairn_point position,
                                        double variance) {
    cairn_kalman *kalman = &self->kalman;
    if (!self->aligning && kalman->covariance.at[HEADING][HEADING] > cairn_square(LOST_ABOVE))
        cairn_pose_belief_forget_heading(self);
    cairn_kalman_observe(kalman, X, position.x - kalman->mean[X], variance + LEAST_VARIANCE);
    cairn_kalman_observe(kalman, Y, position.y - kalman->mean[Y], variance + LEAST_VARIANCE);
    if (self->aligning && cairn_pose_belief_heading_sigma(self) < ALIGNED_BELOW)
        finish_aligning(self);
}

void cairn_pose_belief_observe_heading(cairn_pose_belief *self, double heading, double variance) {
    if (self->aligning) {
        cairn_pose_belief_set_heading(self, heading, variance);
        return;
    }
    cairn_kalman_observe(&self->kalman, HEADING,
                         cairn_angle_wrap(heading - self->kalman.mean[HEADING]),
                         variance + LEAST_VARIANCE);
}

void cairn_pose_belief_set_position(cairn_pose_belief *self, cairn_point position,
                                    double variance) {
    cairn_kalman_reset(&self->kalman, X, position.x, variance);
    cairn_kalman_reset(&self->kalman, Y, position.y, variance);
}

void cairn_pose_belief_set_heading(cairn_pose_belief *self, double heading, double variance) {
    if (self->aligning)
        finish_aligning(self);
    cairn_kalman_reset(&self->kalman, HEADING, cairn_angle_wrap(heading), variance);
}

void cairn_pose_belief_forget_heading(cairn_pose_belief *self) {
    const double guess = cairn_pose_belief_mean(self).theta;
    cairn_kalman_reset(&self->kalman, AHEAD_X, cos(guess), 1);
    cairn_kalman_reset(&self->kalman, AHEAD_Y, sin(guess), 1);
    self->aligning = true;
}

cairn_pose cairn_pose_belief_mean(const cairn_pose_belief *self) {
    const double *mean = self->kalman.mean;
    return (cairn_pose){mean[X], mean[Y],
                        self->aligning ? atan2(mean[AHEAD_Y], mean[AHEAD_X])
                                       : cairn_angle_wrap(mean[HEADING])};
}

double cairn_pose_belief_sigma(const cairn_pose_belief *self) {
    const cairn_kalman_matrix *covariance = &self->kalman.covariance;
    return sqrt(fmax(0, covariance->at[X][X] + covariance->at[Y][Y]) / 2);
}

double cairn_pose_belief_heading_sigma(const cairn_pose_belief *self) {
    const cairn_kalman *kalman = &self->kalman;
    double variance = kalman->covariance.at[HEADING][HEADING];
    if (self->aligning) {
        const double length_squared =
            cairn_square(kalman->mean[AHEAD_X]) + cairn_square(kalman->mean[AHEAD_Y]);
        variance = (variance + kalman->covariance.at[AHEAD_Y][AHEAD_Y]) / 2 /
                   cairn_clamp(length_squared, 1e-6, 1);
    }
    return fmin(sqrt(fmax(0, variance)), CAIRN_PI);
}
