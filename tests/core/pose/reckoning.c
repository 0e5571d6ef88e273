#include "core/pose/reckoning.h"
#include "tests/unit/unit.h"

typedef struct {
    cairn_reckoning reckoning;
    cairn_pose pose;
    double blind_seconds;
} track;

static track track_start(void) {
    return (track){.reckoning = cairn_reckoning_start()};
}

static void report(track *self, double seconds, cairn_motion motion) {
    const cairn_reckoned moved =
        cairn_reckoning_advance(&self->reckoning, cairn_time_from_seconds(seconds), &motion);
    self->pose = cairn_pose_compose(self->pose, moved.step);
    self->blind_seconds += moved.blind_seconds;
}

static void report_odometry(track *self, double seconds, double x) {
    report(self, seconds, (cairn_motion){.odometry = &(cairn_pose){x, 0, 0}});
}

static void assert_at(const track *self, cairn_pose expected, double tolerance) {
    ASSERT_NEAR(self->pose.x, expected.x, tolerance);
    ASSERT_NEAR(self->pose.y, expected.y, tolerance);
    ASSERT_NEAR(cairn_angle_wrap(self->pose.theta - expected.theta), 0, tolerance);
}

TEST(nothing_is_counted_twice_at_mixed_rates) {
    static const int periods[] = {0, 1, 4, 25, 100, 1000}; /* In ticks; 0 for never. */
    const cairn_twist twist = {0.5, 0.1, 0.2};
    const cairn_pose frame = {100, -40, 2};
    for (int mix = 1; mix < 6 * 5 * 5; mix++) {
        const int odometry = periods[mix % 6], wheel = periods[mix / 6 % 5],
                  measured = periods[mix / 30];
        track run = track_start();
        for (int tick = 0; tick <= 2000; tick++) {
            const double t = tick / 100.0;
            const cairn_pose pose = cairn_pose_compose(frame, cairn_twist_integrate(twist, t));
            report(&run, t,
                   (cairn_motion){odometry && tick % odometry == 0 ? &pose : NULL,
                                  wheel && tick % wheel == 0 ? &twist : NULL,
                                  measured && tick % measured == 0 ? &twist : NULL, false});
        }
        assert_at(&run, cairn_twist_integrate(twist, 20), 1e-6);
    }
}

TEST(odometry_overrules_the_wheels_and_survives_lost_packets) {
    const cairn_twist twist = {0.5, 0, 0.1}, wrong = {0.8, 0, -0.1};
    track run = track_start();
    for (int tick = 0; tick <= 600; tick++) {
        const cairn_pose pose = cairn_twist_integrate(twist, tick / 10.0);
        if (tick % 600 == 0 || (pick(3) == 0 && (tick < 200 || tick > 400)))
            report(&run, tick / 10.0, (cairn_motion){tick % 3 ? NULL : &pose, &wrong, NULL, false});
    }
    assert_at(&run, cairn_twist_integrate(twist, 60), 1e-9);
}

TEST(a_wheel_sample_covers_at_most_five_seconds) {
    const cairn_motion driving = {.wheel = &(cairn_twist){1, 0, 0}};
    track run = track_start();
    report(&run, 0, driving);
    report(&run, 5, driving);
    ASSERT(run.pose.x == 5 && run.blind_seconds == 0);
    report(&run, 10.001, driving);
    ASSERT(run.pose.x == 5 && run.blind_seconds > 5);
}

TEST(an_odometry_reset_is_not_motion) {
    static const struct {
        int ticks;
        double pause, restart;
    } resets[] = {{400, 0.1, 0}, {400, 0.1, -70}, {40, 0.1, 0}, {1000, 30, 0}};
    for (int i = 0; i < LENGTH(resets); i++) {
        track run = track_start();
        for (int tick = 0; tick <= resets[i].ticks; tick++)
            report_odometry(&run, tick * 0.1, tick * 0.05);
        for (int tick = 0; tick <= 20; tick++)
            report_odometry(&run, (resets[i].ticks + tick) * 0.1 + resets[i].pause,
                            resets[i].restart + tick * 0.05);
        ASSERT_NEAR(run.pose.x, resets[i].ticks * 0.05 + 1, 0.11);
    }
}

TEST(driving_back_to_the_origin_unheard_is_not_a_reset) {
    track run = track_start();
    for (int second = 0; second <= 20; second++)
        report_odometry(&run, second, second * 0.5);
    report_odometry(&run, 40, 0);
    ASSERT_NEAR(run.pose.x, 0, 1e-9);
}

TEST_EACH(slip_is_followed_by_the_measured_velocity_without_and_with_odometry, 2) {
    track run = track_start();
    for (int tick = 0; tick <= 300; tick++) {
        const bool slipping = tick > 100 && tick <= 200, noticed = tick > 104 && tick <= 204;
        report(&run, tick / 10.0,
               (cairn_motion){turn ? &(cairn_pose){tick * 0.05, 0, 0} : NULL,
                              &(cairn_twist){0.5, 0, 0}, &(cairn_twist){slipping ? 0.1 : 0.5, 0, 0},
                              noticed});
    }
    assert_at(&run, (cairn_pose){11, 0, 0}, 0.05);
}
