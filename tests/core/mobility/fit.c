#include "core/mobility/fit.h"

#include "tests/core/mobility/trial.h"

static cairn_mobility_tallies tallies;

static void mark(trial *run, cairn_mark_label label, double wheel, double measured) {
    const cairn_mark stretch = {label, run->t, run->t + 600 * CAIRN_SECOND};
    while (run->t < stretch.to) {
        trial_drive(run, 0.1, wheel, measured);
        cairn_mobility_tally_add(&tallies, &stretch, run->t, &run->detector);
    }
}

TEST(the_gaussians_are_those_that_the_samples_were_drawn_from) {
    trial run = trial_start(CAIRN_MOBILITY_ROBUST, 10);
    run.sigma = 0.2;
    mark(&run, CAIRN_MARK_DRIVING, 1, 1);
    mark(&run, CAIRN_MARK_STUCK, 1.5, 0);
    mark(&run, CAIRN_MARK_STOPPED, 0, 0);
    cairn_published_model fitted;
    ASSERT(cairn_mobility_fit_published(&tallies, &fitted) == CAIRN_FIT_DONE);
    const cairn_gaussian found[] = {fitted.diverged, fitted.consistent, fitted.moving,
                                    fitted.stopped};
    static const double means[] = {1.5, 0, 1, 0};
    for (int i = 0; i < LENGTH(found); i++) {
        ASSERT_NEAR(found[i].mean, means[i], 0.01);
        ASSERT_NEAR(found[i].variance, 0.04, 0.003);
    }
}

TEST_EACH(fitted_ratios_catch_a_creep_at_another_speed, 5) {
    const double creep = 0.1 * (turn + 1);
    trial run = trial_start(CAIRN_MOBILITY_ROBUST, 10);
    run.sigma = 0.02;
    mark(&run, CAIRN_MARK_DRIVING, 0.4, 0.38);
    mark(&run, CAIRN_MARK_STUCK, 0.4, 0.4 * creep);
    trial fresh = trial_start(CAIRN_MOBILITY_ROBUST, 10);
    ASSERT(cairn_mobility_fit_robust(&tallies, &fresh.detector.config.robust) == CAIRN_FIT_DONE);
    fresh.sigma = 0.05;
    trial_drive(&fresh, 600, 1, 0.95);
    trial_drive(&fresh, 20, 1, creep);
    ASSERT(fresh.entrapments == 1 && fresh.raised_after < 6);
    trial_drive(&fresh, 5, 1, 0.95);
    ASSERT(fresh.detector.status == CAIRN_MOVING);
}

TEST(the_dead_band_lies_between_noise_and_driving) {
    trial run = trial_start(CAIRN_MOBILITY_ROBUST, 10);
    mark(&run, CAIRN_MARK_DRIVING, 0.2, 0.2);
    ASSERT_NEAR(cairn_mobility_fit_dead_band(&tallies, 0.07), 0.07, 0);
    ASSERT_NEAR(cairn_mobility_fit_dead_band(&tallies, 5), 0.1, 0.002);
    mark(&run, CAIRN_MARK_STOPPED, 0.02, 0);
    ASSERT_NEAR(cairn_mobility_fit_dead_band(&tallies, 0.07), 0.04, 0.001);
}

TEST(alarms_are_scored_against_the_marks) {
    const cairn_time s = CAIRN_SECOND;
    const cairn_marks marks = {5,
                               {{CAIRN_MARK_DRIVING, 0, 100 * s},
                                {CAIRN_MARK_STUCK, 100 * s, 120 * s},
                                {CAIRN_MARK_STUCK, 200 * s, 202 * s},
                                {CAIRN_MARK_DRIVING, 202 * s, 300 * s},
                                {CAIRN_MARK_STUCK, 300 * s, 310 * s}}};
    static const struct {
        int t, cleared_t;
        cairn_verdict verdict;
    } alarms[] = {{10, 20, CAIRN_FALSE_ALARM}, {104, 110, CAIRN_HIT},
                  {115, 125, CAIRN_HIT},       {150, 160, CAIRN_UNMARKED},
                  {203, 204, CAIRN_HIT},       {250, 400, CAIRN_FALSE_ALARM}};
    cairn_score score = cairn_score_start(&marks);
    for (int i = 0; i < LENGTH(alarms); i++)
        ASSERT(cairn_score_add(&score, &marks, alarms[i].t * s, alarms[i].cleared_t * s) ==
               alarms[i].verdict);
    ASSERT(score.hits == 2 && score.misses == 1 && score.false_alarms == 2 && score.unmarked == 1);
    ASSERT_NEAR(score.total_delay, 4 + 3, 1e-9);
}
