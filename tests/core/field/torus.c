#include "core/field/torus.h"

#include <stdlib.h>

#include "tests/unit/unit.h"

static const cairn_candidate candidate = {.length = 1.5, .sigma = 2, .noise = 0.1};

static double *covariance_on(cairn_lattice lattice) {
    const size_t sites = lattice.width * lattice.height;
    double *covariance = malloc(sites * sites * sizeof *covariance);
    ASSERT(covariance);
    cairn_torus_covariance(&lattice, candidate, covariance);
    return covariance;
}

/* (4 + alpha) I - A, times `field`. */
static void apply_root(cairn_lattice lattice, const double *field, double *result) {
    const size_t w = lattice.width, h = lattice.height;
    const double centre = 4 + cairn_candidate_alpha(candidate, lattice.resolution);
    for (size_t y = 0; y < h; y++)
        for (size_t x = 0; x < w; x++)
            result[y * w + x] = centre * field[y * w + x] - field[y * w + (x + 1) % w] -
                                field[y * w + (x + w - 1) % w] - field[(y + 1) % h * w + x] -
                                field[(y + h - 1) % h * w + x];
}

static const size_t shapes[][2] = {{7, 5}, {4, 9}, {8, 8}, {1, 6}, {6, 1}, {2, 2}, {1, 1}};

TEST_EACH(the_covariance_on_a_torus_is_the_inverse_of_the_precision, LENGTH(shapes)) {
    const cairn_lattice lattice = {{0, 0}, 0.5, shapes[turn][0], shapes[turn][1], true};
    const size_t sites = lattice.width * lattice.height;
    const double kappa = cairn_candidate_kappa(candidate, lattice.resolution);
    double *covariance = covariance_on(lattice), once[64] = {0}, twice[64] = {0};
    for (size_t i = 0; i < sites; i++) {
        apply_root(lattice, covariance + i * sites, once);
        apply_root(lattice, once, twice);
        for (size_t j = 0; j < sites; j++)
            ASSERT_NEAR(kappa * twice[j], i == j, 1e-10);
    }
    free(covariance);
}

TEST(a_lattice_with_edges_is_a_corner_of_a_wide_torus) {
    enum { WIDTH = 6, HEIGHT = 4, SITES = WIDTH * HEIGHT, SIDE = 45 };
    double *corner = covariance_on((cairn_lattice){{0, 0}, 0.5, WIDTH, HEIGHT, false});
    double *whole = covariance_on((cairn_lattice){{0, 0}, 0.5, SIDE, SIDE, true});
    for (int i = 0; i < SITES; i++)
        for (int j = 0; j < SITES; j++)
            ASSERT_NEAR(
                corner[i * SITES + j],
                whole[(i / WIDTH * SIDE + i % WIDTH) * SIDE * SIDE + j / WIDTH * SIDE + j % WIDTH],
                1e-4);
    ASSERT_NEAR(sqrt(corner[0]), candidate.sigma, 0.1);
    free(corner);
    free(whole);
}
