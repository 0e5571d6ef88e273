#include "tests/core/mobility/trial.h"

/* Speeds as a steady part plus a swing. The reference lags by `lag` seconds. */
typedef struct {
    double wheel, wheel_swing, measured, measured_swing, period, lag;
} swinging;

/* Returns the seconds for which the alarm held. */
static double swing(trial *run, double seconds, swinging motion) {
    const double step = cairn_seconds(run->period);
    double held = 0;
    for (int i = 0; i < seconds / step; i++) {
        const double rate = 2 * CAIRN_PI / motion.period, t = i * step;
        trial_drive(run, step, motion.wheel + motion.wheel_swing * sin(rate * t),
                    motion.measured + motion.measured_swing * sin(rate * (t - motion.lag)));
        held += step * run->detector.entrapment_alarm;
    }
    return held;
}

static trial cruising(double speed) {
    trial run = trial_start(CAIRN_MOBILITY_ROBUST, 10);
    run.sigma = 0.05 * speed;
    trial_drive(&run, 20, speed, speed);
    return run;
}

static void assert_caught_and_released(double speed, swinging motion) {
    trial run = cruising(speed);
    const double held = swing(&run, 60, motion);
    ASSERT_THAT(held > 40 && run.detector.entrapment_alarm, "held %g s at a period of %g s", held,
                motion.period);
    trial_drive(&run, 5, speed / 2, speed / 2);
    ASSERT(!run.detector.entrapment_alarm);
}

TEST(a_rover_that_rocks_under_steady_wheels_is_entrapped) {
    for (int i = 0; i < 100; i++) {
        const double speed = uniform(0.1, 1);
        assert_caught_and_released(speed, (swinging){.wheel = speed,
                                                     .measured_swing = speed * uniform(0.5, 1.5),
                                                     .period = uniform(0.5, 3)});
    }
}

TEST(a_rover_that_drives_to_and_fro_in_a_rut_is_entrapped) {
    for (int i = 0; i < 100; i++) {
        const double speed = uniform(0.2, 1);
        assert_caught_and_released(speed, (swinging){.wheel_swing = speed,
                                                     .measured_swing = speed * uniform(0.2, 0.4),
                                                     .period = uniform(2, 4)});
    }
}

TEST(a_rover_that_shuttles_or_lurches_along_is_not) {
    for (int i = 0; i < 100; i++) {
        const double speed = uniform(0.1, 1), period = uniform(1, 20);
        trial run = cruising(speed);
        swing(&run, 120, (swinging){0, speed, 0, speed * uniform(0.8, 1), period, uniform(0, 0.4)});
        swing(&run, 120, (swinging){speed, 0, 0.5 * speed, speed, uniform(0.5, 3), 0});
        ASSERT_THAT(run.entrapments == 0, "at %g m/s and a period of %g s", speed, period);
    }
}
