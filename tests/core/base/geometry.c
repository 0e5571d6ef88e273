#include "core/base/geometry.h"
#include "tests/unit/unit.h"

static cairn_pose any_pose(void) {
    return (cairn_pose){uniform(-50, 50), uniform(-50, 50), uniform(-3.1, 3.1)};
}

TEST(wrapping_keeps_the_direction) {
    for (int i = 0; i < 1000; i++) {
        const double angle = uniform(-1e4, 1e4), wrapped = cairn_angle_wrap(angle);
        ASSERT(fabs(wrapped) <= CAIRN_PI);
        ASSERT_NEAR(cos(wrapped), cos(angle), 1e-11);
        ASSERT_NEAR(sin(wrapped), sin(angle), 1e-11);
    }
}

TEST(left_of_a_rover_facing_north_is_west) {
    const cairn_pose end =
        cairn_pose_compose((cairn_pose){1, 2, CAIRN_PI / 2}, (cairn_pose){3, 0.5, 0});
    ASSERT_NEAR(end.x, 0.5, 1e-12);
    ASSERT_NEAR(end.y, 5, 1e-12);
}

TEST(between_undoes_compose) {
    for (int i = 0; i < 1000; i++) {
        const cairn_pose base = any_pose(), step = any_pose();
        const cairn_pose found = cairn_pose_between(base, cairn_pose_compose(base, step));
        ASSERT_NEAR(hypot(found.x - step.x, found.y - step.y), 0, 1e-12);
        ASSERT_NEAR(found.theta, step.theta, 1e-12);
    }
}

TEST(an_arc_matches_fine_euler_steps) {
    static const double turn_rates[] = {0, 1e-12, 1e-8, -1e-3, 0.7, -2.5, 9};
    enum { STEPS = 50000 };
    for (int i = 0; i < LENGTH(turn_rates); i++) {
        const cairn_twist twist = {uniform(-1, 1), uniform(-1, 1), turn_rates[i]};
        const double dt = 2.0 / STEPS;
        cairn_pose slow = {0, 0, 0};
        for (int step = 0; step < STEPS; step++) {
            slow.x += dt * (twist.v * cos(slow.theta) - twist.vy * sin(slow.theta));
            slow.y += dt * (twist.v * sin(slow.theta) + twist.vy * cos(slow.theta));
            slow.theta += dt * twist.w;
        }
        const cairn_pose arc = cairn_twist_integrate(twist, 2);
        ASSERT_NEAR(hypot(arc.x - slow.x, arc.y - slow.y), 0, 1e-4);
        ASSERT_NEAR(arc.theta, slow.theta, 1e-9);
    }
}
