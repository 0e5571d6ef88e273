#include <stdlib.h>

#include "core/occupancy/atlas.h"
#include "core/occupancy/scan.h"
#include "tests/unit/unit.h"

#define CELL 0.1

static cairn_raster draw(const cairn_evidence_grid *grid) {
    cairn_raster map;
    cairn_mosaic_tally tally;
    ASSERT(cairn_atlas_occupancy(&(cairn_atlas){CELL, CAIRN_SCAN_PRIOR, &grid, 1, NULL, 0}, &map,
                                 &tally) == CAIRN_OK);
    return map;
}

static void insert(cairn_evidence_grid *grid, cairn_pose from, const double *ranges, size_t count) {
    const cairn_scan scan = {from, 0, 0.01, 0.2, 30, ranges, count};
    ASSERT(cairn_scan_insert(grid, &scan) == CAIRN_OK);
}

static cairn_point along(cairn_pose beam, double distance) {
    return (cairn_point){beam.x + distance * cos(beam.theta), beam.y + distance * sin(beam.theta)};
}

static float at(const cairn_evidence_grid *grid, double x, double y) {
    cairn_raster map = draw(grid);
    const float value = cairn_raster_at(&map, (cairn_point){x, y});
    cairn_raster_release(&map);
    return value;
}

/* Takes out of the map every free cell that a finely stepped ray enters. Returns how many. */
static int erase_free_cells_on_ray(cairn_raster *map, cairn_pose beam, double range) {
    int erased = 0;
    for (int step = 0; step < range * 5000; step++) {
        const cairn_point point = along(beam, step / 5000.0);
        if (cairn_raster_at(map, point) < 0.5) {
            map->values[(size_t)((point.y - map->origin.y) / CELL) * map->width +
                        (size_t)((point.x - map->origin.x) / CELL)] = NAN;
            erased++;
        }
    }
    return erased;
}

TEST(a_beam_marks_only_cells_that_a_naive_ray_enters) {
    for (int i = 0; i < 60; i++) {
        const cairn_pose beam = {uniform(-8, 8), uniform(-8, 8), uniform(-4, 4)};
        const double range = uniform(0.5, 12);
        cairn_evidence_grid *grid = cairn_evidence_grid_create(CELL);
        insert(grid, beam, &range, 1);
        cairn_raster map = draw(grid);
        ASSERT(cairn_raster_at(&map, along(beam, range)) > 0.65);
        const double span = range * fmax(fabs(cos(beam.theta)), fabs(sin(beam.theta))) / CELL;
        ASSERT_NEAR(erase_free_cells_on_ray(&map, beam, range), span - 1, 1.5);
        int left = 0;
        for (size_t cell = 0; cell < map.width * map.height; cell++)
            left += !isnan(map.values[cell]);
        ck_assert_int_eq(left, 1);
        cairn_raster_release(&map);
        cairn_evidence_grid_destroy(grid);
    }
}

TEST(beams_without_an_echo_never_become_walls) {
    const double ranges[] = {INFINITY, 30, 1e300, -INFINITY, NAN, 0.1, 0, -3};
    for (int i = 0; i < LENGTH(ranges); i++) {
        cairn_evidence_grid *grid = cairn_evidence_grid_create(CELL);
        insert(grid, (cairn_pose){0.05, 0.05, 0}, &ranges[i], 1);
        cairn_raster map = draw(grid);
        for (size_t cell = 0; cell < map.width * map.height; cell++)
            ASSERT(ranges[i] >= 30 ? map.values[cell] < 0.5 : isnan(map.values[cell]));
        cairn_raster_release(&map);
        cairn_evidence_grid_destroy(grid);
    }
}

TEST(an_echo_wins_over_a_beam_of_the_same_scan_that_passes) {
    cairn_evidence_grid *grid = cairn_evidence_grid_create(CELL);
    insert(grid, (cairn_pose){0.05, 0.05, 0}, (double[]){5, 1, 5}, 3);
    ASSERT(at(grid, 1.05, 0.05) > 0.65 && at(grid, 0.25, 0.05) == at(grid, 4.05, 0.05));
    cairn_evidence_grid_destroy(grid);
}

TEST(a_door_that_opens_clears_and_a_copy_keeps_it_shut) {
    const cairn_pose from = {-6.45, -0.05, 0};
    cairn_evidence_grid *grid = cairn_evidence_grid_create(CELL);
    for (int i = 0; i < 500; i++)
        insert(grid, from, (double[]){2}, 1);
    cairn_evidence_grid *copy = cairn_evidence_grid_copy(grid);
    for (int i = 0; i < 15; i++)
        insert(grid, from, (double[]){9}, 1);
    ASSERT(at(grid, -4.45, -0.05) < 0.196 && at(copy, -4.45, -0.05) > 0.99);
    cairn_evidence_grid_destroy(grid);
    cairn_evidence_grid_destroy(copy);
}

/* Along y = 0.02, from x = 2 to 4, seen from below. */
static cairn_evidence_grid *grid_with_a_wall(void) {
    cairn_evidence_grid *grid = cairn_evidence_grid_create(CELL);
    for (int i = 0; i < 100; i++)
        insert(grid, (cairn_pose){2.05 + CELL * (i % 20), -1, CAIRN_PI / 2}, (double[]){1.02}, 1);
    return grid;
}

TEST(beams_that_graze_a_wall_do_not_wear_it_away) {
    cairn_evidence_grid *grid = grid_with_a_wall();
    for (int i = 0; i < 500; i++)
        insert(grid, (cairn_pose){0, 0.07, 0}, (double[]){i % 2 ? 6 : INFINITY}, 1);
    for (int i = 0; i < 20; i++)
        ASSERT(at(grid, 2.05 + CELL * i, 0.05) > 0.99);
    ASSERT(at(grid, 1.55, 0.05) < 0.05 && at(grid, 5.05, 0.05) < 0.05);
    cairn_evidence_grid_destroy(grid);
}

TEST(a_missing_echo_clears_nothing_behind_a_wall) {
    cairn_evidence_grid *grid = grid_with_a_wall();
    for (int i = 0; i < 10; i++)
        insert(grid, (cairn_pose){3.05, -1, CAIRN_PI / 2}, (double[]){INFINITY}, 1);
    ASSERT(at(grid, 3.05, 0.05) > 0.99 && isnan(at(grid, 3.05, 0.55)));
    cairn_evidence_grid_destroy(grid);
}

TEST(a_saved_grid_loads_as_it_was) {
    cairn_evidence_grid *grid = cairn_evidence_grid_create(CELL);
    for (int i = 0; i < 50; i++)
        insert(grid, (cairn_pose){uniform(-9, 9), uniform(-9, 9), i}, (double[]){3, 4, 5}, 3);
    const size_t size = cairn_evidence_grid_saved_size(grid);
    void *bytes = malloc(size);
    cairn_evidence_grid_save(grid, bytes);
    ASSERT(!cairn_evidence_grid_load(bytes, size - 1) && !cairn_evidence_grid_load(bytes, 3));
    cairn_evidence_grid *loaded = cairn_evidence_grid_load(bytes, size);
    cairn_raster before = draw(grid), after = draw(loaded);
    ASSERT(before.width == after.width && before.height == after.height);
    ck_assert_mem_eq(before.values, after.values, before.width * before.height * sizeof(float));
    cairn_raster_release(&before);
    cairn_raster_release(&after);
    cairn_evidence_grid_destroy(grid);
    cairn_evidence_grid_destroy(loaded);
    free(bytes);
}
