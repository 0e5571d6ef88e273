#include "core/pose/belief.h"
#include "tests/unit/unit.h"

enum { RUNS = 1000, STEPS = 100 };
static const cairn_odometry_noise model = {0.05, 0.02, 0.05, 0.01};
static const cairn_pose stride = {0.1, 0, 0.01};

static cairn_pose true_stride(cairn_pose from, double bias) {
    const double sideways = model.position * sqrt(stride.x);
    const double turning = hypot(model.heading * sqrt(stride.x), model.turn * sqrt(stride.theta));
    return cairn_pose_compose(from, (cairn_pose){stride.x + noise(sideways), noise(sideways),
                                                 stride.theta + bias * stride.x + noise(turning)});
}

/* An honest covariance makes the mean squared Mahalanobis distance the number of dimensions. */
TEST_EACH(the_covariance_matches_monte_carlo_without_and_with_fixes, 2) {
    double position = 0, heading = 0;
    for (int run = 0; run < RUNS; run++) {
        const double bias = noise(model.bias);
        cairn_pose truth = {1, 2, 3};
        cairn_pose_belief belief = cairn_pose_belief_at(truth, model);
        for (int step = 0; step < STEPS; step++) {
            truth = true_stride(truth, bias);
            cairn_pose_belief_move(&belief, stride);
            if (turn == 1 && step % 10 == 0)
                cairn_pose_belief_observe_position(
                    &belief, (cairn_point){truth.x + noise(0.2), truth.y + noise(0.2)}, 0.04);
        }
        position +=
            cairn_pose_belief_position_surprise(&belief, (cairn_point){truth.x, truth.y}, 0);
        heading += cairn_pose_belief_heading_surprise(&belief, truth.theta, 0);
    }
    ASSERT_NEAR(position / RUNS, 2, 0.3);
    ASSERT_NEAR(heading / RUNS, 1, 0.15);
}

TEST(headings_are_weighed_across_the_half_turn) {
    cairn_pose_belief belief = cairn_pose_belief_at((cairn_pose){0, 0, 0}, model);
    cairn_pose_belief_set_heading(&belief, CAIRN_PI - 0.1, 0.01);
    cairn_pose_belief_observe_heading(&belief, 0.3 - CAIRN_PI, 0.01);
    ASSERT_NEAR(cairn_pose_belief_mean(&belief).theta, 0.1 - CAIRN_PI, 1e-9);
    ASSERT_NEAR(cairn_pose_belief_heading_sigma(&belief), sqrt(0.005), 1e-9);
}
