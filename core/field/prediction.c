#include "core/field/prediction.h"

#include <string.h>

/* The table runs over u, the distance times the root of 2 over the length. */
#define STEPS_A_UNIT 64.0
#define ROOT_OF_TWO 1.41421356237

/* Of the field's variance. It keeps the table's own error from mattering. */
#define LEAST_NOISE 4e-4

enum { PLACES = CAIRN_NEIGHBOURS + 1 };

/* u K1(u) and K0(u), from Kn(u) = the integral of exp(-u cosh t) cosh nt. */
void cairn_kernel_fill(cairn_kernel *self) {
    const double dt = 0.3;
    double k0[CAIRN_KERNEL_STEPS + 1] = {0}, k1[CAIRN_KERNEL_STEPS + 1] = {0};
    for (int n = 0; n < 28; n++) {
        const double bend = cosh(n * dt), decay = exp(-bend / STEPS_A_UNIT);
        double term = n ? dt : dt / 2;
        for (int i = 1; i < CAIRN_KERNEL_STEPS && term > 1e-30; i++) {
            term *= decay;
            k0[i] += term;
            k1[i] += term * bend;
        }
    }
    for (int i = 0; i <= CAIRN_KERNEL_STEPS; i++) {
        self->correlation[i] = i ? (float)(i / STEPS_A_UNIT * k1[i]) : 1;
        self->steepness[i] = (float)k0[i ? i : 1];
    }
}

static inline double look_up(const float *table, double u) {
    const double at = u * STEPS_A_UNIT;
    if (!(at < CAIRN_KERNEL_STEPS))
        return 0;
    const int i = (int)at;
    return table[i] + (at - i) * (table[i + 1] - table[i]);
}

double cairn_kernel_correlation(const cairn_kernel *self, double lengths) {
    return look_up(self->correlation, ROOT_OF_TWO * lengths);
}

/* In place, on the lower triangle. Pivots are kept as their reciprocals. */
static void factorise(double matrix[PLACES][PLACES], size_t count, double least_pivot) {
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j <= i; j++) {
            double sum = matrix[i][j];
            for (size_t k = 0; k < j; k++)
                sum -= matrix[i][k] * matrix[j][k];
            matrix[i][j] =
                j < i ? sum * matrix[j][j] : 1 / sqrt(sum > least_pivot ? sum : least_pivot);
        }
}

static void solve_backwards(double factor[PLACES][PLACES], size_t count, double *vector) {
    for (size_t i = count; i-- > 0;) {
        vector[i] *= factor[i][i];
        for (size_t k = 0; k < i; k++)
            vector[k] -= factor[i][k] * vector[i];
    }
}

/* With w the neighbours' weights and -1 for the sample, and a the inverse covariance times their
 * values: a change dK moves the mean by -wᵀ dK a, and the variance by wᵀ dK w. */
static void find_slopes(const cairn_kernel *kernel, cairn_candidate model,
                        const cairn_neighbourhood *near, double apart[PLACES][PLACES],
                        const double *w, const double *a, cairn_prediction_slopes *out) {
    const double steepest = -2 / cairn_square(model.length);
    memset(out, 0, sizeof *out);
    for (size_t i = 1; i <= near->count; i++)
        for (size_t j = 0; j < i; j++) {
            const double steepness = steepest * look_up(kernel->steepness, apart[i][j]);
            const double dx = steepness * (near->places[i].x - near->places[j].x);
            const double dy = steepness * (near->places[i].y - near->places[j].y);
            const double mean = -(w[i] * a[j] + w[j] * a[i]),
                         variance = 2 * w[i] * w[j] * cairn_square(model.sigma);
            out->mean[i].x += mean * dx, out->mean[i].y += mean * dy;
            out->mean[j].x -= mean * dx, out->mean[j].y -= mean * dy;
            out->variance[i].x += variance * dx, out->variance[i].y += variance * dy;
            out->variance[j].x -= variance * dx, out->variance[j].y -= variance * dy;
        }
}

cairn_prediction cairn_predict(const cairn_kernel *kernel, cairn_candidate model,
                               const cairn_neighbourhood *near, cairn_prediction_slopes *slopes) {
    const size_t count = near->count;
    const double noise = fmax(cairn_square(model.noise / model.sigma), LEAST_NOISE),
                 scale = ROOT_OF_TWO / model.length;
    double factor[PLACES][PLACES], apart[PLACES][PLACES], w[PLACES] = {0}, a[PLACES] = {0};
    for (size_t i = 0; i <= count; i++) {
        for (size_t j = 0; j < i; j++) {
            apart[i][j] = scale * sqrt(cairn_square(near->places[i].x - near->places[j].x) +
                                       cairn_square(near->places[i].y - near->places[j].y));
            factor[i][j] = look_up(kernel->correlation, apart[i][j]);
        }
        factor[i][i] = 1 + noise;
    }
    factorise(factor, count + 1, noise);
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        a[i] = near->values[i];
        for (size_t k = 0; k < i; k++)
            a[i] -= factor[i][k] * a[k];
        a[i] *= factor[i][i];
        w[i] = factor[count][i];
        mean += w[i] * a[i];
    }
    if (slopes) {
        solve_backwards(factor, count, a);
        solve_backwards(factor, count, w);
        w[count] = -1;
        find_slopes(kernel, model, near, apart, w, a, slopes);
    }
    return (cairn_prediction){mean, cairn_square(model.sigma / factor[count][count])};
}
