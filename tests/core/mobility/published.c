#include "tests/core/mobility/trial.h"

static double density(double value, double mean, double variance) {
    return exp(-pow(value - mean, 2) / (2 * variance)) / sqrt(2 * CAIRN_PI * variance);
}

static double bayes(double prior, double yes, double no) {
    return fmin(fmax(prior * yes / (prior * yes + (1 - prior) * no), 1e-4), 1 - 1e-4);
}

TEST(the_recursion_is_bayes_rule_on_the_four_gaussians) {
    const cairn_published_model model = cairn_published_model_of_paper();
    cairn_published_filter filter = cairn_published_start();
    double diverged = 0.5, moving = 0.5;
    for (int i = 0; i < 500; i++) {
        const cairn_twist wheel = {uniform(0.1, 0.5), 0, uniform(-0.5, 0.5)};
        const cairn_twist measured = {uniform(0, 0.05), 0, uniform(-0.5, 0.5)};
        const double q = sqrt(pow(wheel.v - measured.v, 2) + 0.05 * pow(wheel.w - measured.w, 2));
        diverged = bayes(diverged, density(q, 0.426055, 0.011208), 2 * density(q, 0, 0.042947));
        moving = bayes(moving, density(measured.v, 0.252618, 0.022222),
                       2 * density(measured.v, 0, 0.000137));
        cairn_published_update(&filter, &model, wheel, measured);
        const cairn_mobility_belief belief = cairn_published_belief(&filter);
        ASSERT_NEAR(belief.p[CAIRN_ENTRAPPED], diverged * (1 - moving), 1e-9);
        ASSERT_NEAR(belief.p[CAIRN_SLIPPING], diverged * moving, 1e-9);
        ASSERT_NEAR(belief.p[CAIRN_MOVING], (1 - diverged) * moving, 1e-9);
    }
}

TEST(it_sees_a_stall_only_near_the_speed_it_was_fitted_to) {
    static const double speeds[] = {0.05, 0.25, 0.35, 0.5, 0.8, 0.9, 1.5};
    for (int i = 0; i < LENGTH(speeds); i++) {
        trial run = trial_start(CAIRN_MOBILITY_PUBLISHED, 10);
        trial_drive(&run, 600, speeds[i], speeds[i]);
        trial_drive(&run, 60, speeds[i], 0);
        ck_assert_int_eq(run.entrapments, speeds[i] > 0.28 && speeds[i] < 0.87);
    }
}

TEST(a_stuck_rover_that_stops_trying_is_stopped_and_keeps_its_alarm_until_it_moves) {
    trial run = trial_start(CAIRN_MOBILITY_PUBLISHED, 10);
    trial_drive(&run, 10, 0.4, 0);
    ASSERT(run.detector.entrapment_alarm);
    trial_drive(&run, 10, 0, 0);
    ASSERT(run.detector.status == CAIRN_STOPPED && run.detector.entrapment_alarm);
    trial_drive(&run, 2, 0.4, 0.4);
    ASSERT(!run.detector.entrapment_alarm);
}
