#include "tests/core/route/park.h"
#include "tests/unit/unit.h"

enum { STEPS = 500 };

static park world;
static cairn_route *route;
static cairn_tracker tracker;
static cairn_pose truth;
static size_t step;

static void place_rover(size_t at, double aside) {
    step = at;
    truth = cairn_pose_compose(park_pose_after(park_weave, at), (cairn_pose){0, aside, 0});
}

static void begin(uint64_t seed, cairn_sensor_model sensor, cairn_confidence_model confidence) {
    cairn_route_destroy(route);
    ASSERT(park_teach(&world, park_weave, STEPS, &route) == CAIRN_ROUTE_LEARNED);
    cairn_tracker_start(&tracker, (cairn_tracker_config){park_noise, sensor, confidence}, seed);
}

static void begin_usually(uint64_t seed) {
    park_plant(&world, seed, 0, 120);
    begin(seed, CAIRN_SENSOR_NEAREST, CAIRN_CONFIDENCE_DISTANCE);
    world.clutter = 2;
}

static void look(void) {
    static cairn_expectation expected;
    expected = cairn_tracker_expect(&tracker, route);
    world.expected = &expected;
    const cairn_view view = park_look(&world, truth);
    cairn_tracker_look(&tracker, route, &view);
}

static void drive(size_t steps, bool looking) {
    for (size_t i = 0; i < steps; i++) {
        cairn_tracker_move(&tracker, route, park_drive(&world, &truth, park_weave(step++)));
        if (looking)
            look();
    }
}

/* How far ξ is from the truth at the estimated τ. */
static double error(void) {
    const double tau = route->keyframes[tracker.place.keyframe].tau;
    const cairn_pose taught = park_pose_after(park_weave, (size_t)lround(tau / PARK_PERIOD));
    return cairn_distance(cairn_position(cairn_tracker_offset(&tracker, route)),
                          cairn_point_from(taught, cairn_position(truth)));
}

TEST_EACH(it_starts_anywhere_on_the_route_and_earns_its_confidence, 8) {
    begin_usually((uint64_t)turn);
    for (size_t i = 0; i < world.landmark_count; i += 4)
        world.landmarks[i].y = 100;
    place_rover(20 + 45 * (size_t)turn, turn % 2 ? 1 : -0.5);
    look();
    ASSERT(tracker.located && tracker.confidence == 0.5);
    drive(60, true);
    ASSERT_NEAR(error(), 0, 0.1);
    ASSERT_NEAR(route->keyframes[tracker.place.keyframe].tau, (double)step * PARK_PERIOD, 0.4);
    ASSERT(tracker.confidence > 0.9 && tracker.evidence.route.q > 1);
}

TEST_EACH(the_published_models_track_too, 4) {
    park_plant(&world, 1, 0, 120);
    begin(1, turn % 2 ? CAIRN_SENSOR_GAUSSIAN : CAIRN_SENSOR_DIAGNOSIS,
          turn / 2 ? CAIRN_CONFIDENCE_COMPARISON : CAIRN_CONFIDENCE_INNOVATION);
    place_rover(100, 0.3);
    drive(200, true);
    ASSERT_NEAR(error(), 0, 0.2);
    ASSERT(tracker.confidence > 0.9);
}

TEST(steady_clutter_does_not_cost_it_its_confidence) {
    begin_usually(3);
    world.clutter = 12;
    place_rover(50, 0.3);
    drive(150, true);
    ASSERT(error() < 0.1 && tracker.confidence > 0.9);
}

TEST(confidence_stays_put_while_the_rover_does) {
    begin_usually(1);
    place_rover(100, 0);
    drive(5, true);
    const double before = tracker.confidence;
    for (int i = 0; i < 500; i++)
        look();
    ASSERT(before > 0.5 && before < 0.9 && tracker.confidence == before && tracker.searches == 1);
}

TEST(the_published_confidence_follows_its_equations) {
    const cairn_evidence surprise = {.route.q = 21, .q1 = 1}, old_news = {.route.q = 21, .q1 = 30};
    const cairn_evidence misfit = {.route.q = 0.5, .q1 = 0.2};
    ASSERT_NEAR(cairn_confidence_update(CAIRN_CONFIDENCE_INNOVATION, 0.5, surprise), 0.6, 1e-12);
    ASSERT_NEAR(cairn_confidence_update(CAIRN_CONFIDENCE_INNOVATION, 0.5, old_news), 0.5, 1e-12);
    ASSERT_NEAR(cairn_confidence_update(CAIRN_CONFIDENCE_INNOVATION, 0.5, misfit), 0.475, 1e-12);
    ASSERT_NEAR(cairn_confidence_update(CAIRN_CONFIDENCE_COMPARISON, 0.5, old_news), 21 / 22.0,
                1e-12);
}

TEST_EACH(in_another_place_it_is_soon_lost_and_never_sure, 6) {
    begin_usually((uint64_t)turn);
    park_plant(&world, 100 + (uint64_t)turn, 0, 120);
    place_rover(100, 0);
    look();
    ASSERT(tracker.shape == CAIRN_TAU_FLAT);
    for (int i = 0; i < 100; i++) {
        drive(1, true);
        ASSERT(tracker.confidence < 0.8 && (tracker.lost || i < 50));
    }
}

TEST_EACH(it_finds_itself_again_after_a_kidnap, 6) {
    begin_usually((uint64_t)turn);
    place_rover(50, 0);
    drive(50, true);
    place_rover(330, 0.5);
    /* Seen at once, or after a blind spell that hides the change of scene. */
    drive(turn % 2 ? 20 : 0, false);
    drive(turn % 2 ? 50 : 5, true);
    ASSERT_NEAR(error(), 0, 0.15);
    drive(60, true);
    ASSERT(tracker.confidence > 0.9 && !tracker.lost);
}

TEST(a_lost_rover_that_is_carried_back_need_not_drive_to_recover) {
    begin_usually(1);
    truth = (cairn_pose){60, 2, CAIRN_PI};
    drive(50, true);
    ASSERT(tracker.lost);
    place_rover(200, 0.5);
    for (int i = 0; i < 3; i++)
        look();
    ASSERT(!tracker.lost && error() < 0.3);
}

TEST(it_tracks_through_no_landmarks_and_through_hundreds) {
    begin_usually(2);
    place_rover(50, 0);
    drive(50, true);
    world.clutter = 300;
    drive(100, true);
    ASSERT(error() < 0.1 && tracker.confidence > 0.9);
    world.clutter = 2;
    drive(50, false);
    ASSERT(tracker.confidence > 0.9 && tracker.confidence < 0.99);
    drive(10, true);
    ASSERT_NEAR(error(), 0, 0.1);
}

TEST(it_tracks_among_hundreds_of_true_landmarks) {
    world.dice = dice;
    for (world.landmark_count = 0; world.landmark_count < 2500; world.landmark_count++)
        world.landmarks[world.landmark_count] = (cairn_point){uniform(0, 120), uniform(-20, 25)};
    begin(1, CAIRN_SENSOR_NEAREST, CAIRN_CONFIDENCE_DISTANCE);
    place_rover(200, 0.5);
    drive(60, true);
    ASSERT(tracker.view.offered > 200 && error() < 0.1 && tracker.confidence > 0.9);
}

TEST(a_rover_that_sees_nothing_is_lost_in_the_end) {
    begin_usually(2);
    drive(20, false);
    ASSERT(tracker.lost && !tracker.located);
}

static cairn_twist straight_on(size_t at) {
    (void)at;
    return (cairn_twist){2, 0, 0};
}

static cairn_tau_shape shape_from(cairn_pose pose) {
    cairn_route_destroy(route);
    ASSERT(park_teach(&world, straight_on, STEPS, &route) == CAIRN_ROUTE_LEARNED);
    cairn_tracker_start(&tracker, (cairn_tracker_config){.noise = park_noise}, 1);
    truth = pose;
    look();
    return tracker.shape;
}

TEST(a_search_tells_the_papers_four_shapes) {
    park_plant(&world, 3, 0, 120);
    ASSERT(shape_from((cairn_pose){30, 0.5, 0}) == CAIRN_TAU_PEAK);
    ASSERT(shape_from((cairn_pose){30, 0.5, CAIRN_PI}) == CAIRN_TAU_FLAT);

    for (size_t i = 20; i < world.landmark_count; i++)
        world.landmarks[i] =
            (cairn_point){world.landmarks[i - 20].x + 40, world.landmarks[i - 20].y};
    ASSERT(shape_from((cairn_pose){10, 0.5, 0}) == CAIRN_TAU_AMBIGUOUS);

    /* One landmark far to the side is at the same range from a long part of the route. */
    world.landmarks[0] = (cairn_point){40, 17};
    world.landmark_count = 1;
    ASSERT(shape_from((cairn_pose){37, 0, 0}) == CAIRN_TAU_WIDE);
}
