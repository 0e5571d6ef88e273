#include "core/pose/filter.h"
#include "tests/unit/unit.h"

typedef struct {
    cairn_pose_filter filter;
    cairn_pose truth;
    cairn_time t;
    bool silent_wheels;
} journey;

static journey journey_from(cairn_pose truth) {
    const cairn_pose_config config = cairn_pose_defaults();
    return (journey){.filter = cairn_pose_filter_start(&config), .truth = truth};
}

static cairn_pose estimate(const journey *self) {
    return cairn_pose_belief_mean(&self->filter.belief);
}

static double miss(const journey *self) {
    return hypot(estimate(self).x - self->truth.x, estimate(self).y - self->truth.y);
}

static double heading_miss(const journey *self) {
    return cairn_angle_wrap(estimate(self).theta - self->truth.theta);
}

static bool fix_at(journey *self, double x, double y, double sigma) {
    return cairn_pose_filter_fix(&self->filter, &(cairn_fix){.pose = {x, y, 0}, .sigma = sigma});
}

/* A gentle curve, with a fix that has no heading each second. */
static void drive(journey *self, int seconds, double speed, double sigma) {
    const cairn_twist twist = {speed, 0, 0.02};
    for (int second = 0; second < seconds; second++) {
        const cairn_twist wheel = {speed + noise(0.01), 0, twist.w + noise(0.005)};
        self->truth = cairn_pose_compose(self->truth, cairn_twist_integrate(twist, 1));
        cairn_pose_filter_move(&self->filter, self->t += CAIRN_SECOND,
                               &(cairn_motion){.wheel = self->silent_wheels ? NULL : &wheel});
        fix_at(self, self->truth.x + noise(sigma), self->truth.y + noise(sigma), sigma);
    }
}

static const double sigmas[] = {0, 0.02, 0.5, 3};

TEST_EACH(any_heading_is_found_from_positions_alone, LENGTH(sigmas)) {
    for (int degrees = -180; degrees < 180; degrees += 5) {
        journey run = journey_from((cairn_pose){500, -300, degrees * CAIRN_PI / 180});
        drive(&run, 120, 0.5, sigmas[turn]);
        ASSERT_NEAR(heading_miss(&run), 0, 0.1 + 0.1 * sigmas[turn]);
        ASSERT_NEAR(miss(&run), 0, 0.04 + sigmas[turn]);
        ASSERT(run.filter.rejected_fixes == 0);
    }
}

TEST(wild_fixes_are_rejected_even_in_a_row) {
    journey run = journey_from((cairn_pose){0, 0, 1});
    drive(&run, 60, 0.5, 0.3);
    for (int i = 0; i < 12; i++)
        ASSERT(!fix_at(&run, 200 * cos(2 * i), 200 * sin(2 * i), 0.3));
    ASSERT(run.filter.rejected_fixes == 12 && miss(&run) < 0.5);
}

TEST_EACH(a_wild_first_fix_is_overruled_with_and_without_wheels, 2) {
    journey run = journey_from((cairn_pose){10, 10, 2});
    run.silent_wheels = turn;
    cairn_pose_filter_move(&run.filter, 0, &(cairn_motion){0});
    fix_at(&run, 5e4, -3e4, 0.3);
    drive(&run, 10, 0.5, 0.3);
    ASSERT_NEAR(miss(&run), 0, 1);
    drive(&run, 5, 0.5, 0.3);
    ASSERT_THAT(!fix_at(&run, 900, 900, 0.3), "the gate is left wide open");
}

TEST(a_kidnapped_rover_is_found_again) {
    for (int i = 0; i < 100; i++) {
        journey run = journey_from((cairn_pose){0, 0, 0});
        drive(&run, 60, 0.5, 0.3);
        const double distance = i % 2 ? 100 : 4;
        run.truth = cairn_pose_compose(
            run.truth, (cairn_pose){distance * cos(i), distance * sin(i), uniform(-3, 3)});
        drive(&run, 30, 0.5, 0.3);
        ASSERT_NEAR(miss(&run), 0, 0.8);
        ASSERT_NEAR(heading_miss(&run), 0, 0.3);
    }
}

TEST(an_exact_fix_is_obeyed_however_far) {
    journey run = journey_from((cairn_pose){0, 0, 0});
    drive(&run, 30, 0.5, 0.3);
    run.truth = (cairn_pose){1e6, -7, -2};
    ASSERT(cairn_pose_filter_fix(&run.filter, &(cairn_fix){run.truth, true, 0, 0.05}));
    ASSERT(miss(&run) == 0 && heading_miss(&run) == 0);
    ASSERT(cairn_pose_belief_sigma(&run.filter.belief) == 0);
}

TEST(a_fast_rover_is_followed_by_its_fixes_alone) {
    static const double speeds[] = {0.3, 2, 8, 30};
    for (int i = 0; i < LENGTH(speeds); i++) {
        journey run = journey_from((cairn_pose){0, 0, 1});
        run.silent_wheels = true;
        drive(&run, 15, speeds[i], 0.5);
        for (int second = 0; second < 100; second++) {
            drive(&run, 1, speeds[i], 0.5);
            ASSERT_THAT(miss(&run) < 2.5, "%g m off at %g m/s", miss(&run), speeds[i]);
        }
    }
}

/* Zero, or any magnitude up to `limit`. */
static double extreme(double limit) {
    return pick(5) == 0 ? 0 : (pick(2) ? limit : -limit) * pow(10, -(double)pick(14));
}

static void take_extreme_step(journey *run) {
    const cairn_pose odometry = {extreme(1e7), extreme(1e7), extreme(1e6)};
    const cairn_twist wheel = {extreme(1e4), extreme(1e4), extreme(1e4)};
    const cairn_twist measured = {extreme(1e4), extreme(1e4), extreme(1e4)};
    const cairn_fix fix = {{extreme(1e7), extreme(1e7), extreme(1e6)},
                           pick(2),
                           fabs(extreme(1e7)),
                           fabs(extreme(1e6))};
    run->t += cairn_time_from_seconds(fabs(extreme(1e7)));
    cairn_pose_filter_move(&run->filter, run->t,
                           &(cairn_motion){pick(2) ? &odometry : NULL, pick(2) ? &wheel : NULL,
                                           pick(2) ? &measured : NULL, pick(8) == 0});
    if (pick(2))
        cairn_pose_filter_fix(&run->filter, &fix);
}

TEST(extreme_input_leaves_the_filter_finite_and_able_to_recover) {
    for (int round = 0; round < 300; round++) {
        journey run = journey_from((cairn_pose){0, 0, 0});
        for (int step = 0; step < 200; step++) {
            take_extreme_step(&run);
            ASSERT(isfinite(miss(&run) + heading_miss(&run)));
            ASSERT(isfinite(cairn_pose_belief_sigma(&run.filter.belief)));
        }
        drive(&run, 120, 0.5, 0.3);
        ASSERT_THAT(miss(&run) < 1, "%g m off in round %d", miss(&run), round);
    }
}
