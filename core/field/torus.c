#include "core/field/torus.h"

#include <string.h>

/* Sites this many lengths apart have a correlation below 1e-5. */
#define PADDING_LENGTHS 10
#define PADDING_LIMIT 16384

/* Two sites `lag` apart on a ring of `size`, in the inverse of (c I - A)², where c = 2 cosh(decay).
 * That of c I - A is an exponential each way round, and this is minus its derivative in c. */
static double ring_covariance(double decay, double size, double lag) {
    const double near = exp(-decay * lag), far = exp(-decay * (size - lag));
    const double common = size / expm1(decay * size) + 1 / tanh(decay);
    return (near * (lag + common) + far * (size - lag + common)) /
           (-expm1(-decay * size) * cairn_square(2 * sinh(decay)));
}

static void add_wave(double *row, size_t width, double frequency, double amplitude) {
    const cairn_point turn = {cos(frequency), sin(frequency)};
    cairn_point wave = {amplitude, 0};
    for (size_t x = 0; x < width; x++) {
        row[x] += wave.x;
        wave = (cairn_point){wave.x * turn.x - wave.y * turn.y, wave.x * turn.y + wave.y * turn.x};
    }
}

/* The covariance of the first site with each: a Fourier sum along x, of rings along y. */
static void fill_lags(const cairn_lattice *lattice, cairn_candidate candidate, double *lags) {
    const double alpha = cairn_candidate_alpha(candidate, lattice->resolution);
    const double kappa = cairn_candidate_kappa(candidate, lattice->resolution);
    const double reach = ceil(PADDING_LENGTHS * candidate.length / lattice->resolution);
    const size_t padding = lattice->wrap ? 0 : (size_t)fmin(reach, PADDING_LIMIT);
    const size_t width = lattice->width + padding, height = lattice->height + padding;
    memset(lags, 0, lattice->width * lattice->height * sizeof *lags);
    for (size_t wave = 0; wave < width; wave++) {
        const double frequency = 2 * CAIRN_PI * (double)wave / (double)width;
        const double decay = 2 * asinh(sqrt(alpha / 4 + cairn_square(sin(frequency / 2))));
        for (size_t y = 0; y < lattice->height; y++)
            add_wave(lags + y * lattice->width, lattice->width, frequency,
                     ring_covariance(decay, (double)height, (double)y) / (kappa * (double)width));
    }
}

static size_t apart(size_t a, size_t b) {
    return a > b ? a - b : b - a;
}

static void fill_row(const cairn_lattice *lattice, const double *lags, size_t site_x, size_t site_y,
                     double *row) {
    for (size_t y = 0; y < lattice->height; y++)
        for (size_t x = 0; x < lattice->width; x++)
            *row++ = lags[apart(y, site_y) * lattice->width + apart(x, site_x)];
}

void cairn_torus_covariance(const cairn_lattice *lattice, cairn_candidate candidate,
                            double *covariance) {
    const size_t width = lattice->width, sites = width * lattice->height;
    fill_lags(lattice, candidate, covariance); /* They are also the first row. */
    for (size_t y = 0; y < lattice->height; y++)
        for (size_t x = 0; x < width; x++)
            fill_row(lattice, covariance, x, y, covariance + (y * width + x) * sites);
}
