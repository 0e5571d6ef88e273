/* The smoother's parts, each against a dense or numerical equivalent. */
#include <stdlib.h>

#include "core/field/evidence.h"
#include "core/field/map.h"
#include "core/field/squares.h"
#include "tests/unit/unit.h"

enum { MOST = 150 };

static double dense[MOST][MOST];

/* Gauss-Jordan, in place. Returns the log of the determinant. */
static double invert_dense(int count) {
    double log_determinant = 0;
    for (int k = 0; k < count; k++) {
        const double pivot = dense[k][k];
        log_determinant += log(pivot);
        dense[k][k] = 1;
        for (int j = 0; j < count; j++)
            dense[k][j] /= pivot;
        for (int i = 0; i < count; i++) {
            const double share = i == k ? 0 : dense[i][k];
            dense[i][k] -= share;
            for (int j = 0; j < count; j++)
                dense[i][j] -= share * dense[k][j];
        }
    }
    return log_determinant;
}

TEST_EACH(sparse_least_squares_agree_with_a_dense_inverse, 4) {
    enum { ROWS = 2 * MOST };
    static cairn_term rows[ROWS][3];
    double pull[MOST] = {0};
    cairn_squares *squares = cairn_squares_create(MOST);
    for (int r = 0; r < ROWS; r++) {
        const int own = r % MOST, other = (own + 1 + (int)pick(2 + 20 * (size_t)turn)) % MOST;
        cairn_term *row = rows[r];
        row[0] = (cairn_term){own, uniform(2, 3)};
        row[1] = (cairn_term){other, noise(1)};
        row[2] = (cairn_term){-1, 9};
        const double target = noise(1), weight = uniform(0.5, 2);
        cairn_squares_add(squares, row, 3, target, weight);
        for (int a = 0; a < 2; a++) {
            pull[row[a].unknown] += weight * weight * row[a].slope * target;
            for (int b = 0; b < 2; b++)
                dense[row[a].unknown][row[b].unknown] +=
                    weight * weight * row[a].slope * row[b].slope;
        }
    }
    invert_dense(MOST);
    const double *solved = cairn_squares_solve(squares);
    ASSERT(solved && cairn_squares_invert(squares));
    for (int r = 0; r < ROWS; r++) {
        const int a = rows[r][0].unknown, b = rows[r][1].unknown;
        double wanted = 0;
        for (int j = 0; j < MOST; j++)
            wanted += dense[a][j] * pull[j];
        ASSERT_NEAR(solved[a], wanted, 1e-10);
        ASSERT_NEAR(cairn_squares_covariance(squares, a, a), dense[a][a], 1e-10);
        ASSERT_NEAR(cairn_squares_covariance(squares, a, b), dense[a][b], 1e-10);
    }
    cairn_squares_destroy(squares);
}

static cairn_kernel kernel;
static const cairn_candidate usual = {2, 3, 0.4};

TEST(the_kernel_is_u_times_the_bessel_function) {
    cairn_kernel_fill(&kernel);
    /* K1 at 0.1, 1 and 5, from tables. */
    ASSERT_NEAR(cairn_kernel_correlation(&kernel, 0.1 / sqrt(2)), 0.1 * 9.853845, 1e-4);
    ASSERT_NEAR(cairn_kernel_correlation(&kernel, 1 / sqrt(2)), 0.601907, 1e-4);
    ASSERT_NEAR(cairn_kernel_correlation(&kernel, 5 / sqrt(2)), 5 * 0.00404461, 1e-5);
    ASSERT(cairn_kernel_correlation(&kernel, 0) == 1 &&
           cairn_kernel_correlation(&kernel, 1e9) == 0);
}

TEST(a_predictions_slopes_are_its_finite_differences) {
    cairn_kernel_fill(&kernel);
    cairn_neighbourhood near = {.count = CAIRN_NEIGHBOURS};
    for (size_t i = 0; i <= near.count; i++)
        near.places[i] = (cairn_point){uniform(-2, 2), uniform(-2, 2)};
    for (size_t i = 0; i < near.count; i++)
        near.values[i] = noise(1);
    cairn_prediction_slopes slopes;
    cairn_predict(&kernel, usual, &near, &slopes);
    for (size_t i = 0; i <= near.count; i++) {
        cairn_neighbourhood east = near, west = near;
        east.places[i].x += 0.02;
        west.places[i].x -= 0.02;
        const cairn_prediction high = cairn_predict(&kernel, usual, &east, NULL),
                               low = cairn_predict(&kernel, usual, &west, NULL);
        ASSERT_NEAR(slopes.mean[i].x, (high.mean - low.mean) / 0.04, 0.02);
        ASSERT_NEAR(slopes.variance[i].x, (high.variance - low.variance) / 0.04, 0.02);
    }
}

static cairn_track_mark marks[MOST];
static cairn_track_point points[MOST];
static cairn_sample items[MOST];
static const cairn_track track = {marks, points, MOST, 0, 0};
static const cairn_samples samples = {items, MOST};

/* Three times round a flower, over a few waves. */
static void take_samples(void) {
    cairn_kernel_fill(&kernel);
    for (uint32_t i = 0; i < MOST; i++) {
        const cairn_point place =
            cairn_point_along((cairn_point){0, 0}, i * 0.125, 3 + sin(i * 0.29));
        points[i].position = place;
        items[i] = (cairn_sample){
            0, i, 3 * sin(place.x) + 3 * cos(0.8 * place.y + 0.3 * place.x) + noise(0.4)};
    }
}

static double covariance(cairn_candidate model, cairn_point a, cairn_point b) {
    return cairn_square(model.sigma) *
           cairn_kernel_correlation(&kernel, cairn_distance(a, b) / model.length);
}

/* Leaves the inverse of the samples' covariance in `dense`. */
static double exact_log_evidence(cairn_candidate model) {
    for (int i = 0; i < MOST; i++)
        for (int j = 0; j < MOST; j++)
            dense[i][j] = covariance(model, points[i].position, points[j].position) +
                          (i == j) * cairn_square(model.noise);
    double sum = invert_dense(MOST);
    for (int i = 0; i < MOST; i++)
        for (int j = 0; j < MOST; j++)
            sum += items[i].value * dense[i][j] * items[j].value;
    return -sum / 2;
}

TEST(the_posterior_from_neighbours_is_close_to_the_exact_one) {
    static cairn_history history;
    take_samples();
    const cairn_field_model model = {.candidate_count = 2, .candidates = {usual, {2.6, 3, 0.35}}};
    ASSERT(cairn_field_weigh(samples, &track, &model, &history));
    const cairn_posterior *last = &history.after[history.count - 1];
    const double wanted = exact_log_evidence(model.candidates[1]) - exact_log_evidence(usual);
    ASSERT(history.count == MOST && last->samples == MOST && fabs(wanted) > 5);
    ASSERT_NEAR(log(last->probabilities[1] / last->probabilities[0]) / wanted, 1, 0.1);
}

TEST(the_map_on_its_lattice_is_close_to_dense_regression) {
    take_samples();
    const cairn_field_model model = {
        cairn_lattice_around(samples, &track, 4, 0.2, CAIRN_SITE_LIMIT), 0, 1, {usual}};
    cairn_raster mean = {model.lattice.origin, 0.2, model.lattice.width, model.lattice.height,
                         NULL},
                 variance = mean;
    ASSERT(cairn_raster_allocate(&mean) == CAIRN_OK &&
           cairn_raster_allocate(&variance) == CAIRN_OK);
    ASSERT(cairn_field_map(&model, &(double){1}, samples, &track, mean.values, variance.values));
    exact_log_evidence(usual);
    for (int trial = 0; trial < 40; trial++) {
        const size_t site = cairn_raster_cell(&mean, (cairn_point){uniform(-4, 4), uniform(-4, 4)});
        double shared[MOST], wanted_mean = 0, wanted_variance = cairn_square(usual.sigma);
        for (int i = 0; i < MOST; i++)
            shared[i] = covariance(usual, cairn_raster_centre(&mean, site), points[i].position);
        for (int i = 0; i < MOST * MOST; i++) {
            wanted_mean += shared[i / MOST] * dense[i / MOST][i % MOST] * items[i % MOST].value;
            wanted_variance -= shared[i / MOST] * dense[i / MOST][i % MOST] * shared[i % MOST];
        }
        ASSERT_NEAR(mean.values[site], wanted_mean, 0.15);
        ASSERT_NEAR(variance.values[site], wanted_variance, 0.15 + 0.05 * wanted_variance);
    }
    cairn_raster_release(&mean);
    cairn_raster_release(&variance);
}

TEST(a_spike_is_wild_and_an_anomaly_is_not) {
    take_samples();
    items[20].value = 500;
    items[80].value = items[82].value = 60;
    items[81].value = 120;
    cairn_samples tamed = samples;
    cairn_level level;
    cairn_samples_tame(&tamed, &level);
    ASSERT(tamed.count == MOST - 1 && items[20].mark == 21 && items[80].value == 120);
}
