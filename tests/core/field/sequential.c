#include "core/field/sequential.h"

#include <float.h>

#include "core/field/torus.h"
#include "tests/unit/unit.h"

enum { WIDTH = 8, HEIGHT = 6, SITES = WIDTH * HEIGHT, CANDIDATES = 3, REACH = 20 };

static cairn_field_model model_of(bool wrap) {
    return (cairn_field_model){.lattice = {{-1, 2}, 0.5, WIDTH, HEIGHT, wrap},
                               .mean = 10,
                               .candidate_count = CANDIDATES,
                               .candidates = {{1, 1, 0.3}, {0.6, 1.5, 0.4}, {1.5, 0.7, 0.5}}};
}

static cairn_sequential *filter_of(bool wrap) {
    const cairn_field_model model = model_of(wrap);
    cairn_sequential *filter;
    ASSERT(cairn_sequential_create(&model, &filter) == CAIRN_OK);
    return filter;
}

static cairn_point centre_of(int column, int row) {
    return (cairn_point){-1 + 0.5 * (column + 0.5), 2 + 0.5 * (row + 0.5)};
}

/* What is believed under one candidate. */
typedef struct {
    double weight, noise, mean[SITES], covariance[SITES][SITES];
} belief;

static void start_beliefs(belief *beliefs, bool wrap) {
    const cairn_field_model model = model_of(wrap);
    for (int c = 0; c < CANDIDATES; c++) {
        beliefs[c] = (belief){.weight = 1.0 / CANDIDATES, .noise = model.candidates[c].noise};
        cairn_torus_covariance(&model.lattice, model.candidates[c],
                               (double *)beliefs[c].covariance);
        for (int i = 0; i < SITES; i++)
            beliefs[c].mean[i] = model.mean;
    }
}

static void assert_matches(const cairn_sequential *filter, const belief *beliefs,
                           double tolerance) {
    double probabilities[CANDIDATES], total = 0;
    float mean[SITES], variance[SITES];
    cairn_sequential_posterior(filter, probabilities);
    cairn_sequential_draw(filter, mean, variance);
    for (int c = 0; c < CANDIDATES; c++)
        total += beliefs[c].weight;
    for (int c = 0; c < CANDIDATES; c++)
        ASSERT_NEAR(probabilities[c], beliefs[c].weight / total, tolerance);
    for (int i = 0; i < SITES; i++) {
        double first = 0, second = 0;
        for (const belief *b = beliefs; b < beliefs + CANDIDATES; b++) {
            first += b->weight / total * b->mean[i];
            second += b->weight / total * (b->covariance[i][i] + cairn_square(b->mean[i]));
        }
        ASSERT_NEAR(mean[i], first, tolerance);
        ASSERT_NEAR(variance[i], second - first * first, tolerance);
    }
}

/* Lines 7 to 9 at one site. Adds the weighted moments about 0 to `sums`, and returns the weight. */
static double regress_at(const belief *old, int site, double prior, double value, belief *sums) {
    const double *shared = old->covariance[site], residual = value - old->mean[site];
    const double s = shared[site] + cairn_square(old->noise);
    const double weight = prior * old->weight * exp(-residual * residual / s / 2) / sqrt(s);
    double mean[SITES];
    for (int i = 0; i < SITES; i++)
        mean[i] = old->mean[i] + shared[i] * residual / s;
    for (int i = 0; i < SITES; i++) {
        sums->mean[i] += weight * mean[i];
        for (int j = 0; j < SITES; j++)
            sums->covariance[i][j] +=
                weight * (old->covariance[i][j] - shared[i] * shared[j] / s + mean[i] * mean[j]);
    }
    sums->weight += weight;
    return weight;
}

static void centre_moments(const belief *sums, double total, belief *result) {
    result->weight = sums->weight / total;
    for (int i = 0; i < SITES; i++)
        result->mean[i] = sums->mean[i] / sums->weight;
    for (int i = 0; i < SITES; i++)
        for (int j = 0; j < SITES; j++)
            result->covariance[i][j] =
                sums->covariance[i][j] / sums->weight - result->mean[i] * result->mean[j];
}

/* Algorithm 1 as it is printed, on the torus. */
static cairn_track_point update_plainly(belief *beliefs, cairn_track_point where, double value) {
    belief sums[CANDIDATES] = {{0}};
    double total = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (int row = -REACH; row <= REACH; row++)
        for (int column = -REACH; column <= REACH; column++) {
            const cairn_point q = centre_of(column, row);
            const double dx = q.x - where.position.x, dy = q.y - where.position.y;
            const double squared =
                (where.yy * dx * dx - 2 * where.xy * dx * dy + where.xx * dy * dy) /
                (where.xx * where.yy - where.xy * where.xy);
            const int site =
                (row + REACH * HEIGHT) % HEIGHT * WIDTH + (column + REACH * WIDTH) % WIDTH;
            for (int c = 0; c < CANDIDATES && squared <= 3.5 * 3.5; c++) {
                const double weight =
                    regress_at(&beliefs[c], site, exp(-squared / 2), value, &sums[c]);
                total += weight;
                x += weight * q.x;
                y += weight * q.y;
                xx += weight * q.x * q.x;
                xy += weight * q.x * q.y;
                yy += weight * q.y * q.y;
            }
        }
    for (int c = 0; c < CANDIDATES; c++)
        centre_moments(&sums[c], total, &beliefs[c]);
    x /= total;
    y /= total;
    return (cairn_track_point){
        {x, y}, where.skew, xx / total - x * x, xy / total - x * y, yy / total - y * y};
}

static void assert_same_point(cairn_track_point a, cairn_track_point b, double tolerance) {
    ASSERT_NEAR(cairn_distance(a.position, b.position), 0, tolerance);
    ASSERT_NEAR(a.skew, b.skew, 0);
    ASSERT_NEAR(a.xx, b.xx, tolerance);
    ASSERT_NEAR(a.xy, b.xy, tolerance);
    ASSERT_NEAR(a.yy, b.yy, tolerance);
}

TEST(an_update_matches_the_printed_loop) {
    cairn_sequential *filter = filter_of(true);
    belief beliefs[CANDIDATES];
    start_beliefs(beliefs, true);
    for (int step = 0; step < 25; step++) {
        cairn_track_point where = {{uniform(-5, 5), uniform(-3, 7)},
                                   0.3,
                                   uniform(0.2, 1),
                                   uniform(-0.1, 0.1),
                                   uniform(0.2, 1)};
        const double value = 10 + noise(1.5);
        const cairn_track_point expected = update_plainly(beliefs, where, value);
        cairn_sequential_update(filter, &where, value);
        assert_same_point(where, expected, 1e-5);
        assert_matches(filter, beliefs, 1e-5);
    }
    cairn_sequential_destroy(filter);
}

enum { SAMPLES = 12 };

/* All the samples at once, through the Cholesky factor of their covariance. Each row of `solved` is
 * the factor's inverse times a site's covariances with them, and the last that times the residuals.
 */
static void regress_at_once(belief *b, const int *sites, const double *values) {
    double solved[SITES + 1][SAMPLES] = {{0}};
    for (int k = 0; k < SAMPLES; k++) {
        const double *factor = solved[sites[k]];
        double pivot = b->covariance[sites[k]][sites[k]] + cairn_square(b->noise);
        for (int j = 0; j < k; j++)
            pivot -= cairn_square(factor[j]);
        for (int i = 0; i <= SITES; i++) {
            double rest = i < SITES ? b->covariance[i][sites[k]] : values[k] - b->mean[sites[k]];
            for (int j = 0; j < k; j++)
                rest -= solved[i][j] * factor[j];
            solved[i][k] = rest / sqrt(pivot);
        }
        b->weight *= exp(-cairn_square(solved[SITES][k]) / 2) / sqrt(pivot);
    }
    for (int i = 0; i < SITES; i++)
        for (int k = 0; k < SAMPLES; k++) {
            b->mean[i] += solved[i][k] * solved[SITES][k];
            b->covariance[i][i] -= cairn_square(solved[i][k]);
        }
}

TEST_EACH(sure_positions_give_plain_regression_and_are_left_alone, 2) {
    cairn_sequential *filter = filter_of(turn);
    int sites[SAMPLES];
    double values[SAMPLES];
    for (int k = 0; k < SAMPLES; k++) {
        sites[k] = k == 5 ? sites[0] : (int)pick(SITES);
        values[k] = 10 + noise(1);
        cairn_track_point where = {centre_of(sites[k] % WIDTH - turn * k * WIDTH, sites[k] / WIDTH),
                                   0.1, k * 1e-3, 0, k * 1e-4};
        where.position.x += uniform(-0.24, 0.24);
        const cairn_track_point before = where;
        cairn_sequential_update(filter, &where, values[k]);
        assert_same_point(where, before, 0);
    }
    belief beliefs[CANDIDATES];
    start_beliefs(beliefs, turn);
    for (int c = 0; c < CANDIDATES; c++)
        regress_at_once(&beliefs[c], sites, values);
    assert_matches(filter, beliefs, 2e-6);
    cairn_sequential_destroy(filter);
}

static const struct {
    cairn_track_point where;
    double value;
} idle[] = {
    {{{-1.01, 3}, 0, 0, 0, 0}, 11},   {{{50, 3}, 0, 1, 0, 1}, 11},
    {{{1e300, 3}, 0, 1, 0, 1}, 11},   {{{1, 3}, 0, 1e6, 0, 1e6}, 11},
    {{{1, 3}, 0, 1e300, 0, 1}, 11},   {{{1, 3}, 0, 1, 0, 1}, DBL_MAX},
    {{{1, 3}, 0, 1, 0, 1}, -DBL_MAX}, {{{1, 3}, 0, 1, 0, 1}, NAN},
};

TEST_EACH(a_sample_off_the_lattice_or_beyond_belief_says_nothing, LENGTH(idle)) {
    cairn_sequential *filter = filter_of(false);
    belief beliefs[CANDIDATES];
    start_beliefs(beliefs, false);
    cairn_track_point where = idle[turn].where;
    cairn_sequential_update(filter, &where, idle[turn].value);
    assert_same_point(where, idle[turn].where, 0);
    assert_matches(filter, beliefs, 1e-6);
    cairn_sequential_destroy(filter);
}

TEST(an_edge_neither_draws_a_rover_in_nor_pushes_it_out) {
    cairn_sequential *filter = filter_of(false);
    const cairn_track_point edge = {{-1, 3.5}, 0, 0.16, 0, 0.16};
    cairn_track_point where = edge;
    cairn_sequential_update(filter, &where, 14);
    assert_same_point(where, edge, 0.005);
    float mean[SITES], variance[SITES];
    cairn_sequential_draw(filter, mean, variance);
    ASSERT(mean[3 * WIDTH] > 11 && mean[3 * WIDTH] < 12); /* Half the way, at most. */
    cairn_sequential_destroy(filter);
}

TEST(a_position_that_is_sure_along_one_axis_stays_so) {
    cairn_sequential *filter = filter_of(true);
    cairn_sequential_update(filter, &(cairn_track_point){.position = centre_of(4, 2)}, 14);
    cairn_track_point where = {{0.5, 3.1}, 0, 0.5, 0, 0};
    cairn_sequential_update(filter, &where, 14);
    ASSERT(where.position.x > 0.9 && where.xx < 0.3);
    ASSERT_NEAR(where.position.y, 3.1, 1e-12);
    ASSERT_NEAR(where.yy, 0, 1e-12);
    cairn_sequential_destroy(filter);
}

TEST(a_vague_position_on_a_torus_spreads_its_sample_evenly) {
    cairn_sequential *filter = filter_of(true);
    const double variance_m2 = cairn_square(61); /* Every 24th site would always be the same one. */
    cairn_track_point where = {{1, 3}, 0, variance_m2, 0, variance_m2};
    cairn_sequential_update(filter, &where, 12);
    ASSERT_NEAR(where.xx / variance_m2, 1, 0.02);
    float mean[SITES], variance[SITES];
    cairn_sequential_draw(filter, mean, variance);
    ASSERT(mean[0] > 10.5);
    for (int i = 0; i < SITES; i++)
        ASSERT_NEAR(mean[i], mean[0], 0.01);
    cairn_sequential_destroy(filter);
}

TEST_EACH(wild_input_leaves_everything_finite, 8) {
    dice = cairn_random_seeded((uint64_t)turn);
    cairn_field_model model = model_of(turn % 2);
    model.candidates[0].noise = model.candidates[1].noise = turn % 4 < 2 ? 0.1 : 0;
    cairn_sequential *filter;
    ASSERT(cairn_sequential_create(&model, &filter) == CAIRN_OK);
    for (int step = 0; step < 3000; step++) {
        const double a = pow(10, uniform(-3, 2)), b = pow(10, uniform(-3, 2));
        cairn_track_point where = {
            {uniform(-2, 4), uniform(1, 6)}, 0, a * a, uniform(-1, 1) * a * b, b * b};
        cairn_sequential_update(filter, &where, noise(pow(10, uniform(-2, 8))));
        ASSERT(isfinite(where.position.x + where.position.y + where.xx + where.xy + where.yy));
        ASSERT(where.xx >= 0 && where.yy >= 0);
    }
    double probabilities[CANDIDATES];
    float mean[SITES], variance[SITES];
    cairn_sequential_posterior(filter, probabilities);
    cairn_sequential_draw(filter, mean, variance);
    ASSERT_NEAR(probabilities[0] + probabilities[1] + probabilities[2], 1, 1e-9);
    for (int i = 0; i < SITES; i++)
        ASSERT(isfinite(mean[i]) && isfinite(variance[i]) && variance[i] >= 0);
    cairn_sequential_destroy(filter);
}

TEST(a_model_that_does_not_fit_is_refused) {
    ASSERT(cairn_sequential_fits(8000, 1) && !cairn_sequential_fits(8001, 1));
    ASSERT(cairn_sequential_fits(1000, 64) && !cairn_sequential_fits(1001, 64));
    ASSERT(!cairn_sequential_fits(1, 0) && !cairn_sequential_fits(1, CAIRN_CANDIDATE_LIMIT + 1));
    const size_t widths[] = {0, 1000, SIZE_MAX / HEIGHT + 1};
    for (int i = 0; i < LENGTH(widths); i++) {
        cairn_field_model model = model_of(true);
        model.lattice.width = widths[i];
        cairn_sequential *filter;
        ASSERT(cairn_sequential_create(&model, &filter) == CAIRN_OVER_LIMIT && !filter);
    }
}
