/* A Gaussian belief about a pose, moved by steps and narrowed by observations.
 *
 * Normally an extended Kalman filter over x, y, heading and the odometry's heading bias. That
 * cannot recover from a heading that is far out, as after a first fix that has none. So while it
 * is *aligning*, the heading is held as a free vector instead: the model is then linear, and finds
 * any heading from the fixes that follow. */
#ifndef CAIRN_POSE_BELIEF_H
#define CAIRN_POSE_BELIEF_H

#include <stdbool.h>

#include "core/base/geometry.h"
#include "core/pose/kalman.h"

/* Standard deviations. */
typedef struct {
    double position; /* m per root metre driven, on each axis. Default 0.05. */
    double heading;  /* rad per root metre driven. Default 0.02. */
    double turn;     /* rad per root radian turned. Default 0.05. */
    double bias;     /* Of a constant heading error, in rad per metre driven. Default 0.01. */
} cairn_odometry_noise;

typedef struct {
    cairn_odometry_noise noise;
    cairn_kalman kalman;
    bool aligning;
} cairn_pose_belief;

/* Certain of `pose`. */
cairn_pose_belief cairn_pose_belief_at(cairn_pose pose, cairn_odometry_noise noise);

/* Moves by `step`, given in the body frame. */
void cairn_pose_belief_move(cairn_pose_belief *self, cairn_pose step);

/* Widens the belief without moving it. */
void cairn_pose_belief_blur(cairn_pose_belief *self, double position_variance,
                            double heading_variance);

/* Squared Mahalanobis distances of an observation with the given variance (per axis). */
double cairn_pose_belief_position_surprise(const cairn_pose_belief *self, cairn_point position,
                                           double variance);
double cairn_pose_belief_heading_surprise(const cairn_pose_belief *self, double heading,
                                          double variance);

/* `observe` weighs an observation against the belief; `set` replaces the belief with it. */
void cairn_pose_belief_observe_position(cairn_pose_belief *self, cairn_point position,
                                        double variance);
void cairn_pose_belief_observe_heading(cairn_pose_belief *self, double heading, double variance);
void cairn_pose_belief_set_position(cairn_pose_belief *self, cairn_point position, double variance);
void cairn_pose_belief_set_heading(cairn_pose_belief *self, double heading, double variance);

/* Starts aligning, with the present heading as no more than a guess. */
void cairn_pose_belief_forget_heading(cairn_pose_belief *self);

cairn_pose cairn_pose_belief_mean(const cairn_pose_belief *self);

/* Metres on each axis: the root of the mean of the two variances. */
double cairn_pose_belief_sigma(const cairn_pose_belief *self);

/* Radians, at most pi. */
double cairn_pose_belief_heading_sigma(const cairn_pose_belief *self);

#endif
