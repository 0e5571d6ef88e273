#include "tests/core/mobility/trial.h"

TEST(a_reference_that_ignores_the_wheels_is_frozen_until_it_changes) {
    static const double changes[][3] = {{0.3, 0.3, 0}, {0.1, 0.1, 1}, {0, 0.003, 0.5}};
    for (int i = 0; i < LENGTH(changes); i++) {
        const double before = changes[i][0], value = changes[i][1], after = changes[i][2];
        trial run = trial_start(CAIRN_MOBILITY_ROBUST, 10);
        trial_drive(&run, 10, before, value);
        ASSERT(!run.detector.freeze.frozen);
        trial_drive(&run, 30, after, value);
        trial_drive(&run, 30, before, value);
        ASSERT(run.detector.freeze.frozen && run.detector.status == CAIRN_MOBILITY_UNKNOWN);
        ASSERT(run.entrapments == 0 && run.slips == 0 && !run.detector.wheels_doubted);
        trial_drive(&run, 5, 0.4, 0.4);
        ASSERT(!run.detector.freeze.frozen && run.detector.status == CAIRN_MOVING);
    }
}

TEST(a_simulator_without_noise_is_not_frozen) {
    trial run = trial_start(CAIRN_MOBILITY_ROBUST, 10);
    for (int i = 0; i < 200; i++) {
        const double speed = uniform(-1, 1), grip = (double)pick(3) / 2;
        trial_drive(&run, uniform(0.1, 10), speed, grip * speed);
        ASSERT(!run.detector.freeze.frozen);
    }
}

TEST(noisy_wheels_are_no_change) {
    trial run = trial_start(CAIRN_MOBILITY_ROBUST, 10);
    for (int i = 0; i < 6000; i++)
        trial_drive(&run, 0.1, 0.3 + noise(0.03), 0.3);
    ASSERT(run.detector.status == CAIRN_MOVING);
}
