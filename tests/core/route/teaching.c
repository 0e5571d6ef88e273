#include "tests/core/route/park.h"
#include "tests/core/route/reference.h"
#include "tests/unit/unit.h"

static park world;
static cairn_route *route;

static cairn_pose true_pose_at(const cairn_keyframe *keyframe) {
    return park_pose_after(park_weave, (size_t)lround(keyframe->tau / PARK_PERIOD));
}

TEST_EACH(a_keyframe_expects_the_true_landmarks_and_hardly_any_clutter, 3) {
    world.clutter = 2;
    park_plant(&world, (uint64_t)turn, 0, 100);
    ASSERT(park_teach(&world, park_weave, 400, &route) == CAIRN_ROUTE_LEARNED);
    ASSERT_NEAR(route->length, 80, 0.5);
    ASSERT_NEAR(route->duration, 40, 1e-9);
    double error = 0, true_ones = 0, false_ones = 0;
    for (size_t i = 0; i < route->keyframe_count; i += 10) {
        const cairn_keyframe *keyframe = &route->keyframes[i];
        const cairn_stretch *stretch = &route->stretches[keyframe->stretch];
        const cairn_pose truth = true_pose_at(keyframe);
        for (const cairn_landmark *mark = route->expected + stretch->first;
             mark < route->expected + stretch->first + stretch->count; mark++) {
            const cairn_point place = cairn_point_in(
                truth, cairn_point_from(keyframe->pose, (cairn_point){mark->x, mark->y}));
            double least = INFINITY;
            for (size_t k = 0; k < world.landmark_count; k++)
                least = fmin(least, cairn_distance(place, world.landmarks[k]));
            *(least < 0.5 ? &true_ones : &false_ones) += 1;
            error += least < 0.5 ? least : 0;
        }
    }
    /* One sighting at that range is out by 0.15 m, and odometry over it by more. */
    ASSERT_NEAR(error / true_ones, 0, 0.07);
    ASSERT(true_ones > 400 && false_ones < true_ones / 20);
    cairn_route_destroy(route);
}

static cairn_twist turn_on_the_spot(size_t step) {
    (void)step;
    return (cairn_twist){0, 0, 0.5};
}

TEST(a_lesson_with_no_motion_or_no_landmarks_is_refused) {
    park_plant(&world, 1, 0, 100);
    ASSERT(park_teach(&world, turn_on_the_spot, 100, &route) == CAIRN_ROUTE_NO_MOTION && !route);
    world.landmark_count = 0;
    world.clutter = 0.6;
    ASSERT(park_teach(&world, park_weave, 100, &route) == CAIRN_ROUTE_NO_LANDMARKS && !route);
}

TEST(a_view_keeps_the_nearest_and_nothing_that_is_not_a_sighting) {
    cairn_view view = {0};
    const double ranges[] = {NAN, INFINITY, -1, 0, 0.2, 30};
    for (int i = 0; i < LENGTH(ranges); i++)
        cairn_view_add(&view, &park_eye, ranges[i], 0, NULL);
    cairn_view_add(&view, &park_eye, 5, NAN, NULL);
    ASSERT(view.count == 0);
    for (int i = 0; i < 500; i++)
        cairn_view_add(&view, &park_eye, 1 + i * 7 % 500 / 100.0, 0, NULL);
    ASSERT(view.count == CAIRN_VIEW_LIMIT);
    for (size_t i = 0; i < view.count; i++)
        ASSERT(view.seen[i].range < 1.315);
}

TEST_EACH(the_vectorised_likelihood_agrees_with_plain_code, 3) {
    static cairn_cloud cloud;
    float fast[CAIRN_PARTICLES], plain[CAIRN_PARTICLES];
    world.clutter = 2;
    park_plant(&world, 1, 0, 60);
    ASSERT(park_teach(&world, park_weave, 200, &route) == CAIRN_ROUTE_LEARNED);
    const cairn_view view = park_look(&world, true_pose_at(&route->keyframes[100]));
    for (size_t i = 0; i < CAIRN_PARTICLES; i++) {
        const size_t keyframe = i % 3 ? 100 : pick(route->keyframe_count);
        const cairn_pose offset = {noise(0.1), noise(0.1), noise(i % 5 ? 0.01 : 3)};
        cairn_cloud_set(
            &cloud, i,
            (cairn_place){cairn_pose_compose(route->keyframes[keyframe].pose, offset), keyframe},
            0);
    }
    const cairn_poses poses = {cloud.x, cloud.y, cloud.theta, cloud.keyframe, CAIRN_PARTICLES};
    cairn_likelihood(route, (cairn_sensor_model)turn, &view, poses, fast);
    likelihood_plainly(route, (cairn_sensor_model)turn, &view, poses, plain);
    float best = plain[0], worst = plain[0];
    for (size_t i = 0; i < CAIRN_PARTICLES; i++) {
        ASSERT_NEAR(fast[i], plain[i], 5e-3);
        best = fmaxf(best, plain[i]);
        worst = fminf(worst, plain[i]);
    }
    ASSERT(best > worst + 1);
    cairn_route_destroy(route);
}
