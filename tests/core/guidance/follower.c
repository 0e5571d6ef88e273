/* The follower in closed loop, with the tracker. */
#include "core/guidance/follower.h"

#include "tests/core/route/park.h"
#include "tests/unit/unit.h"

enum { BEAMS = 91 };

static const cairn_vehicle car = {0.8, 2, 1, 3}, pivoting = {0.3, 1, 1, 0};

static park world;
static cairn_route *route;
static cairn_tracker tracker;
static cairn_obstacles obstacles;
static cairn_vehicle vehicle;
static cairn_pose truth, reckoned;
static cairn_following advised;
static double nearest_approach;

static struct {
    cairn_point centre;
    double radius;
} post = {{1e3, 1e3}, 0};

static void begin(cairn_vehicle driven, park_script *script, size_t steps, cairn_pose start) {
    park_plant(&world, 5, -30, 130);
    ASSERT(park_teach(&world, script, steps, &route) == CAIRN_ROUTE_LEARNED);
    cairn_tracker_start(&tracker, (cairn_tracker_config){.noise = park_noise}, 1);
    world.clutter = 2;
    vehicle = driven;
    truth = start;
    nearest_approach = INFINITY;
}

static void scan_for_the_post(void) {
    double ranges[BEAMS];
    const cairn_point centre = cairn_point_from(truth, post.centre);
    for (int i = 0; i < BEAMS; i++) {
        const double angle = CAIRN_PI * (i / (BEAMS - 1.0) - 0.5);
        const cairn_point seen = cairn_point_from((cairn_pose){0, 0, angle}, centre);
        const double inside = cairn_square(post.radius) - cairn_square(seen.y);
        ranges[i] = inside > 0 && seen.x > 0 ? seen.x - sqrt(inside) : INFINITY;
    }
    const cairn_scan scan = {reckoned, -CAIRN_PI / 2, CAIRN_PI / (BEAMS - 1), 0, 8, ranges, BEAMS};
    cairn_obstacles_see(&obstacles, &scan, 0.1, cairn_follow_horizon(vehicle));
    nearest_approach = fmin(nearest_approach, hypot(centre.x, centre.y) - post.radius);
}

/* Returns whether it is done within so many steps. */
static bool follow(int steps) {
    for (int i = 0; i < steps; i++) {
        const cairn_view view = park_look(&world, truth);
        cairn_tracker_look(&tracker, route, &view);
        scan_for_the_post();
        if (cairn_follow_is_done(route, &tracker))
            return true;
        advised = cairn_follow(
            &(cairn_follow_request){route, &tracker, vehicle, PARK_PERIOD, &obstacles, reckoned});
        const double v = fabs(advised.advice.v), w = fabs(advised.advice.w);
        ASSERT(v <= vehicle.max_speed && w <= vehicle.max_turn_rate + 1e-9 &&
               w * vehicle.min_turn_radius <= v + 1e-9);
        const cairn_pose step = park_drive(&world, &truth, advised.advice);
        reckoned = cairn_pose_compose(reckoned, step);
        cairn_tracker_move(&tracker, route, step);
    }
    return false;
}

static double distance_from(park_script *script, size_t step) {
    return cairn_distance(cairn_position(truth), cairn_position(park_pose_after(script, step)));
}

static cairn_pose beside_the_weave(size_t step, double aside) {
    return cairn_pose_compose(park_pose_after(park_weave, step), (cairn_pose){0, aside, 0});
}

TEST(it_creeps_until_it_is_sure_then_keeps_to_the_route_to_its_end) {
    begin(car, park_weave, 400, beside_the_weave(50, 1.5));
    follow(1);
    ASSERT_NEAR(advised.advice.v, 0.5, 0.02);
    follow(130);
    for (int i = 0; i < 100; i++) {
        follow(1);
        const double tau = route->keyframes[tracker.place.keyframe].tau;
        const cairn_pose taught = park_pose_after(park_weave, (size_t)lround(tau / PARK_PERIOD));
        ASSERT(fabs(cairn_pose_between(taught, truth).y) < 0.08 && advised.advice.v > 1.7);
    }
    ASSERT(follow(200) && distance_from(park_weave, 400) < 0.3);
}

TEST_EACH(it_goes_round_an_obstacle_and_rejoins, 5) {
    begin(car, park_weave, 400, beside_the_weave(0, 0));
    post.centre = cairn_position(beside_the_weave(150 + 20 * (size_t)turn, 0.4 * (turn - 2)));
    post.radius = 0.7;
    ASSERT(follow(600) && distance_from(park_weave, 400) < 0.3);
    ASSERT(nearest_approach > car.radius && nearest_approach < 2 * car.radius);
}

TEST(it_waits_for_one_that_blocks_the_way) {
    begin(car, park_weave, 400, beside_the_weave(0, 0));
    post.centre = cairn_position(beside_the_weave(200, 0));
    post.radius = 5;
    ASSERT(!follow(400) && advised.blocked && advised.advice.v == 0 && !tracker.lost);
    ASSERT(nearest_approach > car.radius && nearest_approach < 6);
    post.radius = 0;
    post.centre.y = 100;
    ASSERT(follow(400));
}

TEST(it_stops_once_it_is_lost) {
    begin(car, park_weave, 400, beside_the_weave(100, 0));
    park_plant(&world, 6, 0, 100);
    ASSERT(!follow(600) && tracker.lost && advised.advice.v == 0 && advised.advice.w == 0);
    ASSERT_NEAR(distance_from(park_weave, 100), 0, PARK_REACH / 2);
}

/* Forwards, a quarter turn on the spot, forwards, a pause, and back along a curve. */
static cairn_twist manoeuvre(size_t step) {
    return step < 100   ? (cairn_twist){1, 0, 0}
           : step < 130 ? (cairn_twist){0, 0, 0.5}
           : step < 170 ? (cairn_twist){1, 0, 0}
           : step < 220 ? (cairn_twist){0, 0, 0}
                        : (cairn_twist){-0.7, 0, -0.12};
}

TEST(it_repeats_turns_on_the_spot_and_reversing) {
    begin(pivoting, manoeuvre, 320, (cairn_pose){1, 0.3, 0});
    double to_the_cusp = INFINITY;
    for (int i = 0; i < 600 && !follow(1); i++)
        to_the_cusp = fmin(to_the_cusp, distance_from(manoeuvre, 170));
    ASSERT(follow(1) && to_the_cusp < 0.3 && distance_from(manoeuvre, 320) < 0.3);
}

static cairn_twist circle(size_t step) {
    (void)step;
    return (cairn_twist){2, 0, 2 * CAIRN_PI / 20};
}

TEST(a_loop_is_driven_and_not_taken_as_done) {
    begin(car, circle, 200, (cairn_pose){-0.1, 0.1, 0});
    ASSERT(!follow(150) && follow(200) && distance_from(circle, 200) < 0.4);
}

TEST(an_obstacle_is_remembered_out_of_sight_and_forgotten_when_seen_to_have_gone) {
    double ranges[] = {2, 2, 2};
    cairn_scan scan = {{0, 0, 0}, -0.1, 0.1, 0, 8, ranges, 3};
    cairn_obstacles_see(&obstacles, &scan, 0.1, 10);
    ranges[0] = ranges[1] = ranges[2] = INFINITY;
    scan.sensor.theta = 2;
    cairn_obstacles_see(&obstacles, &scan, 0.1, 10);
    ASSERT(obstacles.count == 3);
    ranges[0] = NAN;
    scan.sensor.theta = 0;
    cairn_obstacles_see(&obstacles, &scan, 0.1, 10);
    ASSERT(obstacles.count == 1 && obstacles.points[0].y < 0);
}
