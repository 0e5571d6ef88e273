/* The pilot in closed loop, on ground that is known from the start. */
#include <stdlib.h>
#include <string.h>

#include "core/guidance/approach.h"
#include "core/guidance/explorer.h"
#include "core/guidance/pilot.h"
#include "tests/core/guidance/ground.h"
#include "tests/unit/unit.h"

#define PERIOD 0.25

typedef struct {
    cairn_pilot_config config;
    cairn_pose pose;
    const cairn_neighbour *neighbour;
    cairn_hazards hazards;
    cairn_guidance last;
    double nearest; /* To an obstacle, on the way. */
    double nearest_hazard;
} trip;

static trip trip_to(const ground *field, cairn_pose start, cairn_point goal, double turn_radius) {
    return (trip){.config = {.vehicle = {GROUND_RADIUS, 0.5, 1, turn_radius},
                             .errand = {.goal = goal, .area = field->area},
                             .resolution = GROUND_CELL},
                  .pose = start,
                  .nearest = INFINITY,
                  .nearest_hazard = INFINITY};
}

static void drive(trip *self, const ground *field, double seconds) {
    const cairn_vehicle *vehicle = &self->config.vehicle;
    cairn_pilot *pilot = cairn_pilot_create(&self->config);
    for (int step = 0; step * PERIOD < seconds && self->last.outcome == CAIRN_UNDER_WAY; step++) {
        const cairn_situation now = {cairn_time_from_seconds(step * PERIOD),
                                     self->pose,
                                     &field->atlas,
                                     &(cairn_echo){0},
                                     self->neighbour,
                                     self->neighbour != NULL,
                                     self->hazards};
        ASSERT(cairn_pilot_step(pilot, &now, &self->last) == CAIRN_OK);
        const cairn_twist advice = self->last.advice;
        ASSERT(fabs(advice.v) <= vehicle->max_speed &&
               fabs(advice.w) <= vehicle->max_turn_rate + 1e-9);
        ASSERT(fabs(advice.w) * vehicle->min_turn_radius <= fabs(advice.v) + 1e-9);
        self->pose = cairn_pose_compose(self->pose, cairn_twist_integrate(advice, PERIOD));
        self->nearest = fmin(self->nearest, ground_clearance(field, cairn_position(self->pose)));
        self->nearest_hazard = fmin(self->nearest_hazard,
                                    cairn_hazards_gap(self->hazards, cairn_position(self->pose)));
    }
    cairn_pilot_destroy(pilot);
}

/* Across the middle, with a doorway of the given width at x = 5. */
static void divide(ground *field, double doorway) {
    ground_start(field, 10);
    ground_add_wall(field, (cairn_point){4.95 - doorway / 2, 5.05}, (cairn_point){-2, 5.05});
    ground_add_wall(field, (cairn_point){5.05 + doorway / 2, 5.05}, (cairn_point){12, 5.05});
}

TEST_EACH(a_rover_finds_its_way_out_of_a_dead_end, 6) {
    ground field;
    ground_start(&field, 12);
    ground_add_wall(&field, (cairn_point){4.05, 4.05}, (cairn_point){7.05, 4.05});
    ground_add_wall(&field, (cairn_point){7.05, 4.05}, (cairn_point){7.05, 8.05});
    ground_add_wall(&field, (cairn_point){4.05, 8.05}, (cairn_point){7.05, 8.05});
    trip way = trip_to(&field, (cairn_pose){6, 6, turn}, (cairn_point){10, 6}, turn % 2 ? 1 : 0);
    drive(&way, &field, 120);
    ASSERT(way.last.outcome == CAIRN_DONE && way.last.advice.v == 0 && way.last.advice.w == 0);
    ASSERT(cairn_distance(cairn_position(way.pose), (cairn_point){10, 6}) <= GROUND_RADIUS);
    ASSERT(way.nearest >= GROUND_RADIUS);
    ground_release(&field);
}

TEST_EACH(a_doorway_is_taken_only_if_it_is_wide_enough, 2) {
    ground field;
    divide(&field, turn ? 0.8 : 0.3);
    trip way = trip_to(&field, (cairn_pose){2, 2, 0}, (cairn_point){2, 8}, 0);
    drive(&way, &field, 120);
    ASSERT(way.last.outcome == (turn ? CAIRN_DONE : CAIRN_FAILED) && way.nearest >= GROUND_RADIUS);
    if (!turn)
        ASSERT_CONTAINS(way.last.reason, "wide enough");
    ground_release(&field);
}

TEST_EACH(a_goal_that_cannot_be_reached_says_why, 2) {
    ground field;
    divide(&field, 1);
    trip way = trip_to(&field, (cairn_pose){2, 2, 0},
                       turn ? (cairn_point){2, 5.05} : (cairn_point){11, 2}, 0);
    drive(&way, &field, 1);
    ASSERT(way.last.outcome == CAIRN_FAILED);
    ASSERT_CONTAINS(way.last.reason, turn ? "in an obstacle" : "outside");
    ground_release(&field);
}

TEST(a_rover_in_the_doorway_is_waited_for) {
    ground field;
    divide(&field, 1);
    trip way = trip_to(&field, (cairn_pose){5, 1, 0}, (cairn_point){5, 8}, 0);
    way.neighbour = &(cairn_neighbour){.position = {5, 5}, .radius = 0.3};
    drive(&way, &field, 30);
    ASSERT(way.last.outcome == CAIRN_UNDER_WAY && way.last.advice.v == 0);
    ASSERT_CONTAINS(way.last.reason, "another rover");
    ASSERT(way.pose.y > 2 && way.pose.y < 4.5);
    ground_release(&field);
}

TEST(a_goal_beyond_the_widest_window_is_made_for) {
    ground field;
    ground_start(&field, 1e4);
    trip way = trip_to(&field, (cairn_pose){10, 10, 0}, (cairn_point){9000, 10}, 0);
    drive(&way, &field, 2);
    ASSERT(way.last.outcome == CAIRN_UNDER_WAY && way.pose.x > 10.9);
    ground_release(&field);
}

static cairn_point first_goal(const ground *field, const cairn_neighbour *other) {
    trip way = trip_to(field, (cairn_pose){5.1, 5.1, 0}, (cairn_point){0, 0}, 0);
    way.config.errand = (cairn_errand){.exploring = true, .area = field->area};
    way.neighbour = other;
    drive(&way, field, PERIOD);
    ASSERT(way.last.has_goal);
    return way.last.goal;
}

TEST(an_explorer_leaves_anothers_goal_to_it) {
    ground field;
    ground_start(&field, 10);
    const cairn_point alone = first_goal(&field, NULL);
    const cairn_neighbour other = {{8, 8}, 0.2, true, alone};
    ASSERT(cairn_distance(first_goal(&field, &other), alone) > 3);
    ground_release(&field);
}

TEST(exploring_ends_although_nothing_can_be_seen) {
    ground field;
    ground_start(&field, 2);
    trip way = trip_to(&field, (cairn_pose){1, 1, 0}, (cairn_point){0, 0}, 0);
    way.config.errand.exploring = true;
    drive(&way, &field, 300);
    ASSERT(way.last.outcome == CAIRN_DONE);
    ground_release(&field);
}

TEST(unseen_ground_starts_flat_or_a_seeded_little_below) {
    ground field;
    ground_start(&field, 10);
    cairn_terrain terrain = ground_terrain(&field);
    const cairn_explorer flat = {.patch = 0.5},
                         random = {.patch = 0.5, .random_start = true, .seed = 3};
    const cairn_explorer reseeded = {.patch = 0.5, .random_start = true, .seed = 4};
    double sum = 0;
    for (int i = 0; i < 400; i++) {
        const div_t place = div(i, 20);
        const cairn_point patch = {0.25 + 0.5 * place.rem, 0.25 + 0.5 * place.quot};
        const double bits = cairn_explorer_entropy(&random, &terrain, patch);
        ASSERT(cairn_explorer_entropy(&flat, &terrain, patch) == 1 && bits > 0.9 && bits < 1);
        ASSERT(bits != cairn_explorer_entropy(&reseeded, &terrain, patch));
        sum += bits;
    }
    ASSERT_NEAR(sum / 400, 0.95, 0.005);
    cairn_terrain_release(&terrain);
    ground_release(&field);
}

TEST_EACH(a_rover_keeps_out_of_a_hazard, 2) {
    ground field;
    ground_start(&field, 12);
    trip way = trip_to(&field, (cairn_pose){1, 6, 0}, (cairn_point){11, 6}, turn);
    way.hazards = (cairn_hazards){&(cairn_hazard){{6, 6.1}, 1.5}, 1};
    drive(&way, &field, 120);
    ASSERT(way.last.outcome == CAIRN_DONE && way.nearest_hazard >= GROUND_RADIUS);

    trip into = trip_to(&field, (cairn_pose){1, 6, 0}, (cairn_point){6, 6}, turn);
    into.hazards = way.hazards;
    drive(&into, &field, 1);
    ASSERT(into.last.outcome == CAIRN_FAILED && strstr(into.last.reason, "hazard"));
    ground_release(&field);
}

TEST_EACH(a_freed_rover_leaves_its_trap_without_going_deeper_or_through_a_wall, 8) {
    ground field;
    ground_start(&field, 12);
    if (turn >= 4)
        ground_add_wall(&field, (cairn_point){3.05, 5.45}, (cairn_point){7.05, 5.45});
    const double driven = turn / 2 % 2 ? -0.3 : 0.3;
    const cairn_pose stuck = {5, 6, driven < 0 ? CAIRN_PI : 0};
    const cairn_hazard trap =
        cairn_hazard_of_trap(stuck, (cairn_twist){driven, 0, 0}, GROUND_RADIUS);
    ASSERT(cairn_distance(trap.centre, (cairn_point){5.5, 6}) < 1e-9);
    trip way = trip_to(&field, stuck, (cairn_point){10, 5}, turn % 2);
    way.hazards = (cairn_hazards){&trap, 1};
    drive(&way, &field, 180);
    ASSERT(way.last.outcome == CAIRN_DONE && way.nearest >= GROUND_RADIUS);
    ASSERT(way.nearest_hazard >=
           cairn_hazards_gap(way.hazards, cairn_position(stuck)) - GROUND_CELL);
    ground_release(&field);
}

TEST_EACH(a_freed_rover_is_not_penned_in_by_its_own_outline_on_the_map, 2) {
    ground field;
    ground_start(&field, 12);
    const cairn_pose stuck = {5, 6, 0};
    for (int i = 0; i < 24; i++)
        ground_add(&field,
                   cairn_point_along(cairn_position(stuck), i * CAIRN_PI / 12, GROUND_RADIUS));
    const cairn_hazard trap = cairn_hazard_of_trap(stuck, (cairn_twist){1, 0, 0}, GROUND_RADIUS);
    trip way = trip_to(&field, stuck, (cairn_point){10, 5}, turn);
    way.hazards = (cairn_hazards){&trap, 1};
    drive(&way, &field, 180);
    ASSERT(way.last.outcome == CAIRN_DONE);
    ground_release(&field);
}

TEST_EACH(a_rescuer_halts_at_the_stand_off_and_not_behind_a_wall, 2) {
    ground field;
    ground_start(&field, 14);
    ground_add_wall(&field, (cairn_point){4.05, 7.55}, (cairn_point){10.05, 7.55});
    const cairn_neighbour stuck = {.position = {7, 7}, .radius = GROUND_RADIUS};
    trip way = trip_to(&field, (cairn_pose){7, 8.3, 0}, stuck.position, turn);
    way.config.errand = cairn_approach_errand(stuck, GROUND_RADIUS, field.area);
    way.neighbour = &stuck;

    cairn_approach planned;
    const cairn_situation now = {0, way.pose, &field.atlas, NULL, &stuck, 1, {NULL, 0}};
    ASSERT(cairn_approach_plan(way.config.vehicle, &way.config.errand, &now, &planned) == CAIRN_OK);
    ASSERT(planned.length > 5 && planned.length < 11 && planned.cost >= planned.length);

    drive(&way, &field, 120);
    const double gap = cairn_distance(cairn_position(way.pose), stuck.position);
    ASSERT(way.last.outcome == CAIRN_DONE && way.pose.y < 7.5 && gap > 1.3 && gap <= 1.5);
    ground_release(&field);
}
