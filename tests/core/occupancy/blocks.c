#include "core/occupancy/blocks.h"

#include "core/occupancy/mosaic.h"
#include "tests/unit/unit.h"

TEST_EACH(what_is_written_in_a_box_is_read_back_and_drawn, 3) {
    const double resolution = 0.01, cell = resolution * (1 << turn);
    const cairn_box whole = {-1.3, -0.9, 0.8, 1.1}, part = {-0.8, -0.64, 0.4, 2};
    cairn_raster given, read, drawn;
    ASSERT(cairn_raster_cover(&given, whole, cell) == CAIRN_OK);
    ASSERT(cairn_raster_cover(&read, whole, cell) == CAIRN_OK);
    ASSERT(cairn_raster_cover(&drawn, whole, resolution) == CAIRN_OK);
    for (size_t i = 0; i < given.width * given.height; i++)
        given.values[i] = pick(5) ? (float)uniform(-3, 3) : NAN;
    cairn_evidence_grid *grid = cairn_evidence_grid_create(resolution);
    ASSERT(cairn_blocks_hash(grid, whole) == 0);
    ASSERT(cairn_blocks_write(grid, &given, part) == CAIRN_OK);
    cairn_blocks_read(grid, &read);
    cairn_mosaic_fill(&(const cairn_evidence_grid *){grid}, 1, CAIRN_MOSAIC_SUM, 0.5, &drawn);

    for (size_t i = 0; i < drawn.width * drawn.height; i++) {
        const cairn_point place = cairn_raster_centre(&drawn, i);
        const float wanted = cairn_box_holds(part, place) ? cairn_raster_at(&given, place) : NAN;
        ASSERT(!isnan(wanted) == !isnan(drawn.values[i]));
        ASSERT(!isnan(wanted) == !isnan(cairn_raster_at(&read, place)));
        if (!isnan(wanted)) {
            ASSERT_NEAR(cairn_raster_at(&read, place), wanted, 1e-3);
            ASSERT_NEAR(drawn.values[i], 1 / (1 + expf(-wanted)), 1e-3);
        }
    }
    const uint64_t hash = cairn_blocks_hash(grid, whole);
    given.values[cairn_raster_cell(&given, (cairn_point){0, 0})] = 4;
    ASSERT(cairn_blocks_write(grid, &given, part) == CAIRN_OK);
    ASSERT(cairn_blocks_hash(grid, whole) != hash);
    cairn_evidence_grid_destroy(grid);
    cairn_raster_release(&given);
    cairn_raster_release(&read);
    cairn_raster_release(&drawn);
}
