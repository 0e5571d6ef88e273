#include "core/pose/kalman.h"
#include "tests/unit/unit.h"

enum { N = CAIRN_KALMAN_SIZE };
typedef cairn_kalman_matrix matrix;

static matrix any_matrix(void) {
    matrix result;
    for (int i = 0; i < N * N; i++)
        result.at[i / N][i % N] = uniform(-1, 1);
    return result;
}

/* A times the transpose of B. */
static matrix times_transposed(matrix a, matrix b) {
    matrix result = {{{0}}};
    for (int i = 0; i < N * N; i++)
        for (int k = 0; k < N; k++)
            result.at[i / N][i % N] += a.at[i / N][k] * b.at[i % N][k];
    return result;
}

static matrix sandwich(matrix outer, matrix symmetric) {
    return times_transposed(times_transposed(outer, symmetric), outer);
}

static cairn_kalman any_filter(void) {
    const matrix root = any_matrix();
    return (cairn_kalman){.covariance = times_transposed(root, root)};
}

TEST(propagation_is_the_matrix_product) {
    for (int round = 0; round < 100; round++) {
        cairn_kalman filter = any_filter();
        const matrix jacobian = any_matrix(), expected = sandwich(jacobian, filter.covariance);
        cairn_kalman_propagate(&filter, &jacobian);
        for (int i = 0; i < N * N; i++)
            ASSERT_NEAR(filter.covariance.at[i / N][i % N], expected.at[i / N][i % N], 1e-12);
    }
}

TEST(an_observation_matches_the_joseph_form) {
    for (int round = 0; round < 100; round++) {
        cairn_kalman filter = any_filter();
        const int seen = round % N;
        const double residual = noise(1), variance = uniform(0.01, 2);
        double gain[N];
        matrix kept = {{{0}}};
        for (int i = 0; i < N; i++) {
            gain[i] = filter.covariance.at[i][seen] / (filter.covariance.at[seen][seen] + variance);
            kept.at[i][i] = 1;
            kept.at[i][seen] -= gain[i];
        }
        const matrix expected = sandwich(kept, filter.covariance);
        cairn_kalman_observe(&filter, seen, residual, variance);
        for (int i = 0; i < N; i++) {
            ASSERT_NEAR(filter.mean[i], gain[i] * residual, 1e-12);
            for (int j = 0; j < N; j++)
                ASSERT_NEAR(filter.covariance.at[i][j],
                            expected.at[i][j] + gain[i] * variance * gain[j], 1e-12);
        }
    }
}
