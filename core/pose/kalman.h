/* The algebra of a Kalman filter over four numbers, each of which can be observed directly. */
#ifndef CAIRN_POSE_KALMAN_H
#define CAIRN_POSE_KALMAN_H

enum { CAIRN_KALMAN_SIZE = 4 };

typedef struct {
    double at[CAIRN_KALMAN_SIZE][CAIRN_KALMAN_SIZE];
} cairn_kalman_matrix;

typedef struct {
    double mean[CAIRN_KALMAN_SIZE];
    cairn_kalman_matrix covariance;
} cairn_kalman;

/* P becomes J P J^T. The caller moves the mean. */
void cairn_kalman_propagate(cairn_kalman *self, const cairn_kalman_matrix *jacobian);

/* Takes in an observation of one number that is `residual` above its mean. `variance` > 0. */
void cairn_kalman_observe(cairn_kalman *self, int index, double residual, double variance);

/* Forgets all about one number, and sets it anew. */
void cairn_kalman_reset(cairn_kalman *self, int index, double mean, double variance);

#endif
