#include "core/pose/kalman.h"

#include <math.h>

enum { N = CAIRN_KALMAN_SIZE };

void cairn_kalman_propagate(cairn_kalman *self, const cairn_kalman_matrix *jacobian) {
    double half[N][N] = {{0}};
    for (int i = 0; i < N; i++)
        for (int k = 0; k < N; k++)
            for (int j = 0; j < N; j++)
                half[i][j] += jacobian->at[i][k] * self->covariance.at[k][j];
    for (int i = 0; i < N; i++)
        for (int j = 0; j <= i; j++) {
            double sum = 0;
            for (int k = 0; k < N; k++)
                sum += half[i][k] * jacobian->at[j][k];
            self->covariance.at[i][j] = self->covariance.at[j][i] = sum;
        }
}

void cairn_kalman_observe(cairn_kalman *self, int index, double residual, double variance) {
    double shared[N];
    for (int i = 0; i < N; i++)
        shared[i] = self->covariance.at[i][index];
    const double weight = 1 / (fmax(shared[index], 0) + variance);
    for (int i = 0; i < N; i++) {
        self->mean[i] += shared[i] * weight * residual;
        for (int j = 0; j < N; j++)
            self->covariance.at[i][j] -= shared[i] * shared[j] * weight;
    }
    /* A very sharp observation can round a variance to just below zero. */
    for (int i = 0; i < N; i++)
        if (self->covariance.at[i][i] < 0)
            cairn_kalman_reset(self, i, self->mean[i], 0);
}

void cairn_kalman_reset(cairn_kalman *self, int index, double mean, double variance) {
    for (int i = 0; i < N; i++)
        self->covariance.at[i][index] = self->covariance.at[index][i] = 0;
    self->mean[index] = mean;
    self->covariance.at[index][index] = variance;
}
