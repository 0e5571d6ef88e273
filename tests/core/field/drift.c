#include "core/field/drift.h"

#include "tests/unit/unit.h"

enum { N = CAIRN_KALMAN_SIZE };

static const cairn_track_mark origin = {.fix_weight = CAIRN_EXACT_WEIGHT,
                                        .skew_weight = CAIRN_EXACT_WEIGHT};
static const cairn_track_mark metre = {
    .step = {1, 0}, .length = 1, .position_doubt = 0.01, .skew_doubt = 1e-4};

static cairn_drift after_driving(cairn_track_mark first, int metres) {
    cairn_drift drift = cairn_drift_start(0.02);
    cairn_drift_advance(&drift, &first);
    for (int i = 0; i < metres; i++)
        cairn_drift_advance(&drift, &metre);
    return drift;
}

TEST(the_first_mark_is_the_prior) {
    const cairn_drift drift = after_driving(
        (cairn_track_mark){.fix = {3, -4}, .fix_weight = 4, .fixed_skew = 2, .skew_weight = 100},
        0);
    const cairn_track_point point = cairn_drift_point(&drift);
    ASSERT(point.position.x == 3 && point.position.y == -4 && point.skew == 2);
    ASSERT(point.xx == 0.25 && point.xy == 0 && point.yy == 0.25);
    ASSERT_NEAR(drift.filter.covariance.at[CAIRN_DRIFT_SKEW][CAIRN_DRIFT_SKEW], 0.01, 1e-15);
}

/* After n metres the bias has a lever of n (n - 1) / 2, and the turn at metre k one of n - k. */
TEST(doubt_along_a_straight_line_has_its_closed_form) {
    const int n = 10;
    const double along = n * 0.01;
    const double across =
        along + 1e-4 * (n - 1) * n * (2 * n - 1) / 6 + cairn_square(0.02 * n * (n - 1) / 2);
    cairn_track_mark first = origin;
    first.fixed_skew = 0.7;
    const cairn_drift drift = after_driving(first, n);
    const cairn_track_point point = cairn_drift_point(&drift);
    const double c = cos(0.7), s = sin(0.7);
    ASSERT_NEAR(cairn_distance(point.position, (cairn_point){n * c, n * s}), 0, 1e-12);
    ASSERT_NEAR(point.xx, c * c * along + s * s * across, 1e-12);
    ASSERT_NEAR(point.xy, c * s * (along - across), 1e-12);
    ASSERT_NEAR(point.yy, s * s * along + c * c * across, 1e-12);
}

TEST(exact_fixes_are_kept_to_and_teach_the_bias) {
    cairn_drift drift = after_driving(origin, 0);
    cairn_track_mark mark = metre;
    mark.fix_weight = CAIRN_EXACT_WEIGHT;
    for (int i = 0; i < 400; i++) {
        mark.fix = cairn_point_along(mark.fix, 0.015 * i, 1);
        cairn_drift_advance(&drift, &mark);
        const cairn_track_point point = cairn_drift_point(&drift);
        ASSERT(cairn_distance(point.position, mark.fix) == 0 && point.xx == 0 && point.yy == 0);
    }
    ASSERT_NEAR(drift.filter.mean[CAIRN_DRIFT_BIAS], 0.015, 1e-4);
}

TEST(a_fixed_skew_pulls_the_short_way_round) {
    cairn_drift drift =
        after_driving((cairn_track_mark){.fix_weight = 1, .fixed_skew = 3, .skew_weight = 1}, 0);
    cairn_drift_advance(&drift, &(cairn_track_mark){.fixed_skew = -3, .skew_weight = 1});
    ASSERT_NEAR(cairn_drift_point(&drift).skew, CAIRN_PI, 1e-12);
}

static void assert_same(const cairn_drift *a, const cairn_drift *b) {
    for (int i = 0; i < N; i++) {
        ASSERT_NEAR(a->filter.mean[i], b->filter.mean[i], 1e-9);
        for (int j = 0; j < N; j++)
            ASSERT_NEAR(a->filter.covariance.at[i][j], b->filter.covariance.at[i][j], 1e-9);
    }
}

TEST(absorbing_the_posterior_of_a_fix_is_fusing_the_fix) {
    cairn_drift absorbing =
        after_driving((cairn_track_mark){.fix_weight = 9, .fixed_skew = 1, .skew_weight = 400}, 8);
    cairn_drift fusing = absorbing;
    cairn_drift_advance(&fusing, &(cairn_track_mark){.fix = {3.5, 7}, .fix_weight = 5});
    ASSERT(fusing.filter.mean[CAIRN_DRIFT_BIAS] > 0.001);
    cairn_drift_absorb(&absorbing, cairn_drift_point(&fusing));
    assert_same(&absorbing, &fusing);
}

TEST_EACH(absorbing_its_own_point_changes_nothing, 2) {
    const cairn_drift before = after_driving(origin, 5 * turn);
    cairn_drift after = before;
    cairn_drift_absorb(&after, cairn_drift_point(&before));
    assert_same(&after, &before);
}
