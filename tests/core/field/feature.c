#include "core/field/feature.h"

#include "tests/unit/unit.h"

enum { SIDE = 400 };

static float greys[SIDE * SIDE];

/* A view whose harmonics fall off as exp(slope u), with phases that follow no pattern. */
static float view(double angle, double slope, int harmonics) {
    double grey = 0.5;
    for (int u = 1; u <= harmonics; u++)
        grey += 0.02 * exp(slope * u) * cos(u * angle + u * u);
    return (float)grey;
}

static double slope_of(cairn_image image, const cairn_doughnut *ring) {
    cairn_feature feature;
    ASSERT(cairn_feature_of(&image, ring, &feature) == CAIRN_OK && feature.found);
    return feature.slope;
}

/* Outside the ring is noise, which must not count. */
static double slope_in_mirror(cairn_doughnut ring, double heading) {
    const cairn_image image = {SIDE, SIDE, greys};
    ASSERT(cairn_doughnut_fit(&ring, &image));
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++) {
            const cairn_point pixel = {column + 0.5, row + 0.5};
            const double radius = cairn_distance(ring.centre, pixel);
            greys[row * SIDE + column] =
                radius < ring.inner - 2 || radius > ring.outer + 2
                    ? (float)uniform(0, 1)
                    : view(cairn_bearing(ring.centre, pixel) + heading, -0.05, 64);
        }
    return slope_of(image, &ring);
}

TEST_EACH(an_exponential_spectrum_gives_its_rate, 3) {
    const int width = (int[]){31, 129, 1000}[turn];
    const double slope = -0.02 * (turn + 1);
    for (int i = 0; i < 3 * width; i++)
        greys[i] = view(2 * CAIRN_PI * i / width, slope, width < 128 ? width / 2 : 64);
    ASSERT_NEAR(slope_of((cairn_image){(size_t)width, 3, greys}, NULL), slope, 1e-6);
}

TEST(neither_a_shift_nor_the_exposure_changes_a_panoramas) {
    enum { WIDTH = 333 };
    for (int i = 0; i < WIDTH; i++)
        greys[i] = greys[WIDTH + i] = (float)uniform(0, 1);
    const double first = slope_of((cairn_image){WIDTH, 1, greys}, NULL);
    for (int shift = 1; shift < WIDTH; shift += 37)
        ASSERT_NEAR(slope_of((cairn_image){WIDTH, 1, greys + shift}, NULL), first, 1e-12);
    for (int i = 0; i < WIDTH; i++)
        greys[i] = 0.2F + greys[i] / 3;
    ASSERT_NEAR(slope_of((cairn_image){WIDTH, 1, greys}, NULL), first, 1e-6);
}

TEST_EACH(a_doughnut_gives_the_same_at_any_heading, 2) {
    const cairn_doughnut ring =
        turn ? (cairn_doughnut){{180.3, 215}, 90, 170} : (cairn_doughnut){{NAN, NAN}, NAN, NAN};
    const double first = slope_in_mirror(ring, 0);
    /* Pixels blur the finest harmonics a little. */
    ASSERT_NEAR(first, -0.05, 1e-3);
    ASSERT_NEAR(slope_in_mirror(ring, 0.4), first, 2e-5);
    ASSERT_NEAR(slope_in_mirror(ring, 2.9), first, 2e-5);
}

TEST(a_ring_is_completed_and_must_fit) {
    const cairn_image image = {100, 80, greys};
    cairn_doughnut ring = {{NAN, NAN}, NAN, NAN};
    ASSERT(cairn_doughnut_fit(&ring, &image));
    ASSERT(ring.centre.x == 50 && ring.centre.y == 40 && ring.inner == 10 && ring.outer == 40);
    ASSERT(!cairn_doughnut_fit(&(cairn_doughnut){{70, 40}, NAN, 31}, &image));
    ASSERT(!cairn_doughnut_fit(&(cairn_doughnut){{-1, 40}, NAN, NAN}, &image));
    ASSERT(!cairn_doughnut_fit(&(cairn_doughnut){{NAN, NAN}, 40, NAN}, &image));
}

TEST(a_flat_or_tiny_view_has_none) {
    for (int i = 0; i < 200 * 200; i++)
        greys[i] = 0.7F;
    const cairn_image flat = {200, 200, greys}, tiny = {3, 1, (float[]){0, 1, 0}};
    cairn_feature feature;
    ASSERT(cairn_feature_of(&flat, NULL, &feature) == CAIRN_OK && !feature.found);
    ASSERT(cairn_feature_of(&flat, &(cairn_doughnut){{100, 100}, 0, 100}, &feature) == CAIRN_OK);
    ASSERT(!feature.found);
    ASSERT(cairn_feature_of(&tiny, NULL, &feature) == CAIRN_OK && !feature.found);
}

TEST(missing_harmonics_leave_it_finite) {
    const double slope = slope_of((cairn_image){4, 1, (float[]){1, 1, 0, 0}}, NULL);
    ASSERT(isfinite(slope) && slope < 0);
}
