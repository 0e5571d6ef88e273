/* The terrain, and the two searches over it. */
#include "core/guidance/arcs.h"
#include "tests/core/guidance/ground.h"
#include "tests/unit/unit.h"

static const cairn_point corner = {0.45, 0.45};

/* Rocks anywhere but round the corner that searches start from. */
static void scatter(ground *field, double side, int rocks) {
    ground_start(field, side);
    while (field->count < (size_t)rocks) {
        const cairn_point place = {uniform(0, side), uniform(0, side)};
        if (cairn_distance(place, corner) > 1)
            ground_add(field, place);
    }
}

TEST_EACH(clearance_is_the_distance_to_the_nearest_obstacle, 4) {
    ground field;
    scatter(&field, 5, 1 + 10 * turn * turn);
    cairn_terrain terrain = ground_terrain(&field);
    const cairn_raster *grid = &terrain.clearance;
    for (size_t cell = 0; cell < grid->width * grid->height; cell++)
        ASSERT_NEAR(grid->values[cell], ground_clearance(&field, cairn_raster_centre(grid, cell)),
                    1e-5);
    cairn_terrain_release(&terrain);
    ground_release(&field);
}

/* One round of Bellman and Ford's relaxation. Returns whether any cost fell. */
static bool relax(const cairn_terrain *terrain, double *cost) {
    const cairn_raster *grid = &terrain->clearance;
    bool fell = false;
    for (size_t to = 0; to < grid->width * grid->height; to++)
        for (int move = 0; move < 9 && grid->values[to] >= terrain->least_clearance; move++) {
            const int right = move % 3 - 1, up = move / 3 - 1;
            const cairn_point there = cairn_raster_centre(grid, to);
            const cairn_point here = {there.x + right * grid->resolution,
                                      there.y + up * grid->resolution};
            const size_t from = cairn_raster_cell(grid, here);
            const double step =
                cairn_distance(here, there) * cairn_terrain_cost(terrain, grid->values[to]);
            if (from != CAIRN_NO_CELL && cost[from] + step < cost[to] - 1e-9) {
                cost[to] = cost[from] + step;
                fell = true;
            }
        }
    return fell;
}

TEST_EACH(the_flood_finds_the_cheapest_ways, 3) {
    enum { CELLS = 40 * 40 };
    ground field;
    scatter(&field, 4, 10 + 15 * turn);
    cairn_terrain terrain = ground_terrain(&field);
    double cost[CELLS];
    for (size_t i = 0; i < CELLS; i++)
        cost[i] = i == cairn_raster_cell(&terrain.clearance, corner) ? 0 : INFINITY;
    while (relax(&terrain, cost))
        continue;
    cairn_flood flood = {0}, aimed = {0};
    ASSERT(cairn_flood_from(&flood, &terrain, corner, NULL) == CAIRN_OK);
    for (size_t i = 0; i < CELLS; i++) {
        const cairn_point place = cairn_raster_centre(&terrain.clearance, i);
        ASSERT_NEAR(fmin(cairn_flood_cost(&flood, place), 1e6), fmin(cost[i], 1e6), 1e-3);
        if (i % 97 != 0)
            continue;
        ASSERT(cairn_flood_from(&aimed, &terrain, corner, &place) == CAIRN_OK);
        ASSERT_NEAR(fmin(cairn_flood_cost(&aimed, place), 1e6), fmin(cost[i], 1e6), 1e-3);
    }
    cairn_flood_release(&flood);
    cairn_flood_release(&aimed);
    cairn_terrain_release(&terrain);
    ground_release(&field);
}

static void assert_clear(const ground *field, const cairn_path *path) {
    for (size_t i = 1; i < path->count; i++) {
        const cairn_point from = path->at[i - 1].point, to = path->at[i].point;
        for (int step = 0; step <= 50; step++) {
            const cairn_point place = cairn_point_along(from, cairn_bearing(from, to),
                                                        cairn_distance(from, to) * step / 50);
            ASSERT(ground_clearance(field, place) >= GROUND_RADIUS - 0.03 &&
                   cairn_box_holds(field->area, place));
        }
    }
}

TEST(a_traced_path_keeps_the_rovers_radius) {
    ground field;
    scatter(&field, 8, 60);
    cairn_terrain terrain = ground_terrain(&field);
    cairn_flood flood = {0};
    ASSERT(cairn_flood_from(&flood, &terrain, corner, NULL) == CAIRN_OK);
    for (int traced = 0; traced < 30;) {
        const cairn_point end = {uniform(0, 8), uniform(0, 8)};
        cairn_path path;
        if (isinf(cairn_flood_cost(&flood, end)))
            continue;
        ASSERT(cairn_flood_trace(&flood, &terrain, end, &path) == CAIRN_OK);
        ASSERT(cairn_distance(path.at[path.count - 1].point, end) == 0);
        assert_clear(&field, &path);
        traced++;
    }
    cairn_flood_release(&flood);
    cairn_terrain_release(&terrain);
    ground_release(&field);
}

TEST_EACH(a_path_of_arcs_keeps_the_turning_limit, 6) {
    const double radius = 0.6 + 0.2 * turn;
    const cairn_pose start = {3, 2, turn};
    const cairn_point end = {3, 8};
    ground field;
    ground_start(&field, 10);
    ground_add_wall(&field, (cairn_point){0.05, 5.05}, (cairn_point){6.5, 5.05});
    cairn_terrain terrain = ground_terrain(&field);
    cairn_path path;
    ASSERT(cairn_arcs_plan(&terrain, radius, start, end, 0.1, &path) == CAIRN_OK && path.count > 2);
    ASSERT(cairn_distance(path.at[path.count - 1].point, end) < 0.5);
    assert_clear(&field, &path);
    /* The chord of an arc points along the heading at its middle. */
    double heading = start.theta;
    for (size_t i = 1; i < path.count; i++) {
        const cairn_point from = path.at[i - 1].point, to = path.at[i].point;
        const double half_turn = cairn_angle_wrap(cairn_bearing(from, to) +
                                                  (path.at[i].reverse ? CAIRN_PI : 0) - heading);
        ASSERT(2 * fabs(sin(half_turn)) / cairn_distance(from, to) <= 1 / radius);
        heading += 2 * half_turn;
    }
    cairn_terrain_release(&terrain);
    ground_release(&field);
}
