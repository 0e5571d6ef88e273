#include "core/occupancy/atlas.h"
#include "core/occupancy/scan.h"
#include "tests/unit/unit.h"

static cairn_status look(cairn_evidence_grid *grid, cairn_pose from, double range) {
    return cairn_scan_insert(grid, &(cairn_scan){from, 0, 0, 0, 30, &range, 1});
}

static cairn_raster draw(const cairn_evidence_grid *a, const cairn_evidence_grid *b,
                         cairn_mosaic_tally *tally) {
    cairn_raster map;
    const cairn_evidence_grid *const grids[] = {a, b};
    const cairn_atlas atlas = {0.1, CAIRN_SCAN_PRIOR, grids, b ? 2 : 1, NULL, 0};
    ASSERT(cairn_atlas_occupancy(&atlas, &map, tally) == CAIRN_OK);
    return map;
}

static double log_odds(const cairn_raster *map, cairn_point point) {
    const double p = cairn_raster_at(map, point);
    return isnan(p) ? 0 : log(p / (1 - p));
}

TEST(evidence_adds_up_in_either_order) {
    cairn_evidence_grid *a = cairn_evidence_grid_create(0.1), *b = cairn_evidence_grid_create(0.1);
    for (int i = 0; i < 400; i++)
        look(i % 2 ? a : b, (cairn_pose){uniform(-4, 4), uniform(-4, 4), i}, uniform(1, 4));
    cairn_mosaic_tally tally;
    cairn_raster maps[] = {draw(a, NULL, &tally), draw(b, NULL, &tally), draw(a, b, &tally),
                           draw(b, a, &tally)};
    ASSERT(tally.readings_drawn == 400 && tally.readings_left_off == 0);
    ASSERT_NEAR(remainder(maps[2].origin.x, 0.1), 0, 1e-12);
    for (int i = 0; i < 5000; i++) {
        const cairn_point point = {uniform(-8, 8), uniform(-8, 8)};
        ASSERT(log_odds(&maps[2], point) == log_odds(&maps[3], point));
        ASSERT_NEAR(log_odds(&maps[2], point),
                    log_odds(&maps[0], point) + log_odds(&maps[1], point), 1e-3);
    }
    for (int i = 0; i < LENGTH(maps); i++)
        cairn_raster_release(&maps[i]);
    cairn_evidence_grid_destroy(a);
    cairn_evidence_grid_destroy(b);
}

TEST(wild_scans_that_come_first_do_not_push_the_map_out) {
    cairn_evidence_grid *grid = cairn_evidence_grid_create(0.1);
    look(grid, (cairn_pose){0, 0, 0}, 2);
    look(grid, (cairn_pose){-1e7, 1e7, 0}, 2);
    ASSERT(look(grid, (cairn_pose){1e12, 0, 0}, 2) == CAIRN_OVER_LIMIT);
    for (int i = 0; i < 5; i++)
        look(grid, (cairn_pose){5000.05, 5000.05, 0}, 2);
    cairn_mosaic_tally tally;
    cairn_raster map = draw(grid, NULL, &tally);
    ASSERT(tally.readings_drawn == 5 && tally.readings_left_off == 3 && map.width == 21);
    ASSERT(cairn_raster_at(&map, (cairn_point){5002.05, 5000.05}) > 0.9);
    cairn_raster_release(&map);
    cairn_evidence_grid_destroy(grid);
}

TEST(nothing_known_is_one_unknown_cell) {
    cairn_raster map;
    cairn_mosaic_tally tally;
    ASSERT(cairn_atlas_occupancy(&(cairn_atlas){0.1, CAIRN_SCAN_PRIOR, NULL, 0, NULL, 0}, &map,
                                 &tally) == CAIRN_OK);
    ASSERT(map.width == 1 && map.height == 1 && isnan(map.values[0]));
    cairn_raster_release(&map);
}
