#include "core/field/regression.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

#include "core/field/torus.h"

#define NEGLIGIBLE_SHARE 1e-6
/* Of the largest variance a site has had. A sharper sample would divide by its rounding error. */
#define LEAST_NOISE 1e-10

/* An outlier of uncertain site raises variances by its square, far above the prior's. */
static void keep_noise_above_rounding(cairn_regression *self) {
    for (size_t site = 0; site < self->sites; site++)
        self->noise_variance =
            fmax(self->noise_variance, LEAST_NOISE * cairn_regression_variance(self, site));
}

cairn_status cairn_regression_start(cairn_regression *self, const cairn_lattice *lattice,
                                    cairn_candidate candidate) {
    self->sites = lattice->width * lattice->height;
    self->mean = calloc(self->sites, sizeof *self->mean);
    self->covariance = malloc(self->sites * self->sites * sizeof *self->covariance);
    if (!self->mean || !self->covariance)
        return CAIRN_NO_MEMORY;
    cairn_torus_covariance(lattice, candidate, self->covariance);
    self->noise_variance = cairn_square(candidate.noise);
    keep_noise_above_rounding(self);
    return CAIRN_OK;
}

void cairn_regression_release(cairn_regression *self) {
    free(self->mean);
    free(self->covariance);
    *self = (cairn_regression){0};
}

double cairn_regression_variance(const cairn_regression *self, size_t site) {
    return fmax(self->covariance[site * self->sites + site], 0);
}

static double sample_variance(const cairn_regression *self, size_t site) {
    return cairn_regression_variance(self, site) + self->noise_variance;
}

double cairn_regression_score(const cairn_regression *self, size_t site, double value) {
    const double variance = sample_variance(self, site);
    return -(cairn_square(value - self->mean[site]) / variance + log(variance)) / 2;
}

static void copy_column(const cairn_regression *self, size_t site, double *column) {
    const size_t n = self->sites;
    for (size_t i = 0; i < site; i++)
        column[i] = self->covariance[i * n + site];
    memcpy(column + site, self->covariance + site * n + site, (n - site) * sizeof *column);
}

/* Adds `sign` times the product of `count` columns with their transpose. */
static void add_squares(cairn_regression *self, double sign, const double *columns, size_t count) {
    const int n = (int)self->sites;
    if (count > 0)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, n, (int)count, sign, columns, n, 1,
                    self->covariance, n);
}

/* How many shares count, and by what to multiply them to make up for the others. */
static size_t count_shares(const double *shares, size_t sites, double *scale) {
    size_t count = 0;
    double total = 0, kept = 0;
    for (size_t site = 0; site < sites; site++) {
        total += shares[site];
        if (shares[site] >= NEGLIGIBLE_SHARE) {
            kept += shares[site];
            count++;
        }
    }
    *scale = count > 0 ? total / kept : 1;
    return count;
}

/* With C the sites' columns of the covariance, p their shares, s their samples' variances and
 * g = (value - mean) / s, the mixture of a regression at each has the mean moved by m = C p g, and
 * the covariance less C diag(p / s - p g²) C^T + m m^T. That diagonal has both signs, so the
 * columns that lower the covariance fill `scratch` from the front, after m, and the others from the
 * back. */
void cairn_regression_absorb(cairn_regression *self, const double *shares, double value,
                             double *scratch) {
    const size_t n = self->sites;
    double scale, *move = scratch;
    const size_t count = count_shares(shares, n, &scale);
    if (count == 0)
        return;
    /* With one site m is a multiple of its column, and its term joins the diagonal. */
    const size_t first = count == 1 ? 1 : 0;
    size_t front = 1, back = count + 1;
    memset(move, 0, n * sizeof *move);
    for (size_t site = 0; site < n; site++) {
        if (shares[site] < NEGLIGIBLE_SHARE)
            continue;
        /* Rounded above 1, it would take a large g² off the covariance. */
        const double p = fmin(shares[site] * scale, 1), s = sample_variance(self, site);
        const double g = (value - self->mean[site]) / s;
        const double weight = p / s - p * (count == 1 ? 1 - p : 1) * g * g;
        double *column = scratch + n * (weight >= 0 ? front++ : --back);
        copy_column(self, site, column);
        cblas_daxpy((int)n, p * g, column, 1, move, 1);
        cblas_dscal((int)n, sqrt(fabs(weight)), column, 1);
    }
    cblas_daxpy((int)n, 1, move, 1, self->mean, 1);
    add_squares(self, 1, scratch + n * back, count + 1 - back);
    keep_noise_above_rounding(self);
    add_squares(self, -1, scratch + n * first, front - first);
}
