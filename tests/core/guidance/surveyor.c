/* The choice of places, and then whole surveys in closed loop. */
#include "core/guidance/surveyor.h"

#include "tests/core/guidance/ground.h"
#include "tests/unit/unit.h"

#define PERIOD 0.5

enum { SIDE = 20 };

static ground yard;
static float shares[SIDE * SIDE];
static cairn_uncertainty field = {.share = {{0, 0}, 0.5, SIDE, SIDE, shares}};
static cairn_surveyor surveyor;

static void start(double side, float share) {
    ground_start(&yard, side);
    for (int i = 0; i < LENGTH(shares); i++)
        shares[i] = share;
    surveyor = (cairn_surveyor){.prospector = {yard.area, 0.3, GROUND_RADIUS}};
}

static void finish(void) {
    cairn_surveyor_release(&surveyor);
    ground_release(&yard);
}

static void set_share(double x, double y, float share) {
    shares[cairn_raster_cell(&field.share, (cairn_point){x, y})] = share;
}

/* For a rover at (2, 2); NaN if there is none. */
static cairn_point next_goal(const cairn_neighbour *other) {
    const cairn_situation now = {0, {2, 2, 0}, &yard.atlas, NULL, other, other != NULL, {NULL, 0}};
    cairn_errand errand;
    bool found;
    ASSERT(cairn_prospector_choose(&surveyor.prospector, &field, &now, &errand, &found) ==
           CAIRN_OK);
    ASSERT(!found || cairn_box_holds(errand.area, errand.goal));
    return found ? errand.goal : (cairn_point){NAN, NAN};
}

static bool is_at(cairn_point goal, double x, double y) {
    return cairn_distance(goal, (cairn_point){x, y}) < 1e-9;
}

TEST(the_greatest_variance_goes_first_and_the_nearer_of_a_near_tie) {
    start(10, 0.29F);
    set_share(9.25, 9.25, 0.8F);
    set_share(6.25, 6.25, 0.75F);
    set_share(3.25, 2.25, 0.5F);
    set_share(9.75, 9.75, NAN);
    ASSERT(is_at(next_goal(NULL), 9.75, 9.75));
    ASSERT(is_at(next_goal(NULL), 6.25, 6.25));
    ASSERT(is_at(next_goal(NULL), 9.25, 9.25));
    ASSERT(is_at(next_goal(NULL), 3.25, 2.25));
    ASSERT(isnan(next_goal(NULL).x));
    finish();
}

TEST(ground_beyond_the_raster_is_unknown) {
    start(11, 0);
    const cairn_point goal = next_goal(NULL);
    ASSERT_NEAR(fmax(goal.x, goal.y), 10.25, 1e-9);
    finish();
}

TEST_EACH(a_place_behind_a_wall_is_as_far_as_the_way_round, 2) {
    start(10, 0);
    ground_add_wall(&yard, (cairn_point){-2, 3.05}, (cairn_point){turn ? 12 : 8, 3.05});
    set_share(2.25, 4.25, 1);
    set_share(7.25, 1.25, 1);
    ASSERT(is_at(next_goal(NULL), 7.25, 1.25));
    const cairn_point second = next_goal(NULL);
    ASSERT(turn ? isnan(second.x) : is_at(second, 2.25, 4.25));
    finish();
}

TEST_EACH(a_place_that_another_rover_makes_for_or_stands_on_goes_last, 2) {
    start(10, 0);
    set_share(3.25, 3.25, 1);
    set_share(9.25, 9.25, 0.5F);
    const cairn_neighbour other = turn ? (cairn_neighbour){{0, 9}, 0.2, true, {4, 3}}
                                       : (cairn_neighbour){.position = {3.3, 3.3}, .radius = 0.2};
    ASSERT(is_at(next_goal(&other), 9.25, 9.25));
    ASSERT(is_at(next_goal(&other), 3.25, 3.25));
    finish();
}

TEST(the_places_round_one_that_was_not_reached_are_given_up) {
    start(10, 0);
    set_share(5.25, 5.25, 1);
    set_share(5.75, 5.75, 0.8F);
    set_share(7.25, 5.25, 0.5F);
    ASSERT(is_at(next_goal(NULL), 5.25, 5.25));
    cairn_prospector_give_up(&surveyor.prospector);
    ASSERT(is_at(next_goal(NULL), 7.25, 5.25));
    finish();
}

TEST(a_goal_is_in_the_frame_that_the_rover_drives_by) {
    start(10, 0);
    set_share(8.25, 1.25, 1);
    field.frame = (cairn_pose){6, -1, CAIRN_PI / 2};
    ASSERT(is_at(next_goal(NULL), 4.75, 7.25));
    finish();
}

TEST(a_vast_area_has_a_goal_too) {
    start(1e7, 0);
    ASSERT(cairn_box_holds(yard.area, next_goal(NULL)));
    finish();
}

static void sample_at(cairn_point place) {
    for (size_t i = 0; i < (size_t)LENGTH(shares); i++) {
        const double distance = cairn_distance(cairn_raster_centre(&field.share, i), place);
        shares[i] = fminf(shares[i], (float)(1 - exp(-cairn_square(distance / 2))));
    }
}

/* Returns how often the field was asked for. `meddle` gets the rover's place before each report. */
static int survey(double turn_radius, void (*meddle)(cairn_point)) {
    cairn_pilot *pilot = cairn_pilot_create(&(cairn_pilot_config){
        .vehicle = {GROUND_RADIUS, 0.5, 1, turn_radius}, .resolution = GROUND_CELL});
    cairn_situation now = {.pose = {1, 1, 0}, .atlas = &yard.atlas, .echoes = &(cairn_echo){0}};
    cairn_guidance guidance = {0};
    int asked = 0;
    for (; guidance.outcome == CAIRN_UNDER_WAY; now.t += cairn_time_from_seconds(PERIOD)) {
        const cairn_point here = cairn_position(now.pose);
        ASSERT(now.t < 900 * CAIRN_SECOND && ground_clearance(&yard, here) >= GROUND_RADIUS);
        if (meddle)
            meddle(here);
        const bool needed = cairn_surveyor_needs_field(&surveyor, here);
        asked += needed;
        ASSERT(cairn_surveyor_step(&surveyor, pilot, needed ? &field : NULL, &now, &guidance) ==
               CAIRN_OK);
        now.pose = cairn_pose_compose(now.pose, cairn_twist_integrate(guidance.advice, PERIOD));
    }
    ASSERT(guidance.outcome == CAIRN_DONE);
    cairn_pilot_destroy(pilot);
    return asked;
}

TEST_EACH(a_survey_brings_the_variance_down_everywhere, 2) {
    start(6, 1);
    ground_add_wall(&yard, (cairn_point){2.55, 3.05}, (cairn_point){3.55, 3.05});
    ASSERT(survey(turn ? 0.5 : 0, sample_at) < 40);
    for (size_t i = 0; i < (size_t)LENGTH(shares); i++) {
        const cairn_point place = cairn_raster_centre(&field.share, i);
        ASSERT(shares[i] <= 0.3 || !cairn_box_holds(yard.area, place) ||
               ground_clearance(&yard, place) < 0.3);
    }
    finish();
}

TEST(a_survey_ends_although_no_samples_come) {
    start(2, NAN);
    const int asked = survey(0, NULL);
    ASSERT(asked > 8 && asked <= 4 * 4 + 1);
    finish();
}

static void close_the_way(cairn_point here) {
    if (here.x > 1.5 && yard.count == 0)
        ground_add_wall(&yard, (cairn_point){4.05, -2}, (cairn_point){4.05, 8});
}

TEST(a_survey_goes_on_after_a_goal_has_failed) {
    start(6, 0);
    set_share(5.25, 1.25, 1);
    set_share(1.25, 5.25, 0.5F);
    ck_assert_int_eq(survey(0, close_the_way), 3);
    finish();
}
