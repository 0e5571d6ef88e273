#include "tests/core/mobility/trial.h"

static trial cruising(double rate, double speed) {
    trial run = trial_start(CAIRN_MOBILITY_ROBUST, rate);
    run.sigma = 0.05 * fabs(speed);
    trial_drive(&run, 20, speed, speed);
    ASSERT(run.detector.status == CAIRN_MOVING);
    return run;
}

static void assert_one_alarm_for_a_stall(trial *run, double speed, double within) {
    trial_drive(run, 30, speed, 0);
    ASSERT(run->detector.status == CAIRN_ENTRAPPED && run->detector.wheels_doubted);
    ASSERT_THAT(run->raised_after > 2 && run->raised_after <= within, "after %g s at %g m/s",
                run->raised_after, speed);
    trial_drive(run, 20, speed, speed);
    ASSERT(run->detector.status == CAIRN_MOVING && !run->detector.entrapment_alarm);
    ASSERT_THAT(run->entrapments == 1 && run->slips == 0, "%d entrapments and %d slips at %g m/s",
                run->entrapments, run->slips, speed);
}

static const double rates[] = {1, 2, 10, 50};

TEST_EACH(a_stall_raises_one_alarm_at_any_speed_and_rate, LENGTH(rates)) {
    static const double speeds[] = {0.03, 0.25, -0.25, 1.2, 5};
    for (int i = 0; i < LENGTH(speeds); i++) {
        trial run = cruising(rates[turn], speeds[i]);
        assert_one_alarm_for_a_stall(&run, speeds[i], 5);
    }
}

TEST(the_two_velocities_may_arrive_apart) {
    for (int every = 1; every <= 40; every += 13) {
        trial run = cruising(20, 0.3);
        run.measured_every = every;
        trial_drive(&run, 20, 0.3, 0.3);
        assert_one_alarm_for_a_stall(&run, 0.3, 7);
    }
}

TEST(a_stuck_rover_that_stops_trying_is_stuck_until_towed) {
    trial run = cruising(10, 0.2);
    trial_drive(&run, 10, 0.2, 0);
    trial_drive(&run, 600, 0, 0);
    ASSERT(run.detector.status == CAIRN_ENTRAPPED && run.entrapments == 1);
    trial_drive(&run, 10, 0, 0.2);
    ASSERT(run.detector.status == CAIRN_MOVING && !run.detector.entrapment_alarm);
}

TEST(slip_raises_one_alarm_and_clears) {
    static const double ground_speeds[] = {0.2, -0.2};
    for (int i = 0; i < LENGTH(ground_speeds); i++) {
        trial run = cruising(10, 0.5);
        trial_drive(&run, 30, 0.5, ground_speeds[i]);
        ASSERT(run.detector.status == CAIRN_SLIPPING && run.detector.slip_alarm);
        trial_drive(&run, 10, 0.5, 0.5);
        ASSERT(!run.detector.slip_alarm && run.slips == 1 && run.entrapments == 0);
    }
}

TEST(stops_reversals_and_glitches_raise_nothing) {
    trial run = cruising(10, 0.3);
    for (int i = 0; i < 200; i++) {
        const double speed = uniform(-0.6, 0.6);
        run.sigma = 0.002;
        trial_drive(&run, 0.5, speed, 0);
        trial_drive(&run, uniform(2, 6), speed, 0.9 * speed);
        trial_drive(&run, uniform(0, 4), 0, 0);
    }
    trial_drive(&run, 5, 0, 0);
    ASSERT(run.detector.status == CAIRN_STOPPED && run.entrapments == 0 && run.slips == 0);
}

TEST(wheels_that_spin_on_the_spot_in_vain_are_entrapped) {
    trial run = cruising(10, 0.3);
    for (int i = 0; i < 100; i++)
        cairn_mobility_update(&run.detector, run.t += run.period, &(cairn_twist){0, 0, 0.5},
                              &(cairn_twist){0, 0, 0});
    ASSERT(run.detector.entrapment_alarm);
}

TEST(a_silent_reference_is_unknown_and_proves_nothing) {
    trial run = cruising(10, 0.3);
    trial_drive(&run, 0.3, 0.3, 0);
    trial_drive(&run, 60, 0.3, NAN);
    ASSERT(run.detector.status == CAIRN_MOBILITY_UNKNOWN && !run.detector.wheels_doubted);
    trial_drive(&run, 0.3, 0.3, 0);
    trial_drive(&run, 5, 0.3, 0.3);
    ASSERT(run.detector.status == CAIRN_MOVING && run.entrapments == 0 && run.slips == 0);
}

TEST(a_gap_neither_raises_nor_clears_an_alarm) {
    trial run = cruising(10, 0.3);
    run.t += 3600 * CAIRN_SECOND;
    trial_drive(&run, 1, 0.3, 0);
    ASSERT(run.entrapments == 0);
    trial_drive(&run, 10, 0.3, 0);
    run.t += 3600 * CAIRN_SECOND;
    trial_drive(&run, 10, 0.3, 0);
    ASSERT(run.detector.entrapment_alarm && run.entrapments == 1);
}

TEST(slip_before_a_silence_does_not_count_towards_an_alarm_after_it) {
    trial run = cruising(10, 0.5);
    for (int i = 0; i < 100 && run.detector.belief.p[CAIRN_SLIPPING] < 0.975; i++)
        trial_drive(&run, 0.1, 0.5, 0.15);
    run.t += 60 * CAIRN_SECOND;
    trial_drive(&run, 1, 0.5, NAN);
    const int before = run.slips;
    trial_drive(&run, 10, 0.5, 0.5);
    ASSERT(run.slips == before && !run.detector.slip_alarm);
}
