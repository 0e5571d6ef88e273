#include "core/occupancy/prior_map.h"

#include "core/occupancy/cells.h"
#include "tests/unit/unit.h"

static const int log_odds_of[] = {[CAIRN_PIXEL_FREE] = -2, [CAIRN_PIXEL_OCCUPIED] = 3};

static cairn_pixel pixel_in_cell(const cairn_evidence_grid *grid, int64_t column, int64_t row) {
    evidence_tile *tile = (evidence_tile *)cairn_tiles_find(grid->tiles, tile_of(column, row));
    const int cell = tile ? *cell_in(tile, column, row) : 0;
    const cairn_pixel pixel = !cell              ? CAIRN_PIXEL_UNKNOWN
                              : cell > CELL_EVEN ? CAIRN_PIXEL_OCCUPIED
                                                 : CAIRN_PIXEL_FREE;
    ASSERT(!cell || cell == CELL_EVEN + log_odds_of[pixel] * CELL_UNIT);
    return pixel;
}

/* The greatest pixel under points that lie close together all over a square. */
static cairn_pixel sampled(const cairn_picture *picture, cairn_point centre, double side) {
    enum { STEPS = 24 };
    const double c = cos(picture->origin.theta), s = sin(picture->origin.theta);
    cairn_pixel greatest = CAIRN_PIXEL_UNKNOWN;
    for (int i = 0; i <= STEPS; i++)
        for (int j = 0; j <= STEPS; j++) {
            const double x = centre.x + side * ((double)i / STEPS - 0.5) - picture->origin.x;
            const double y = centre.y + side * ((double)j / STEPS - 0.5) - picture->origin.y;
            const double column = (x * c + y * s) / picture->resolution;
            const double row = (y * c - x * s) / picture->resolution;
            if (column < 0 || row < 0 || column >= (double)picture->width ||
                row >= (double)picture->height)
                continue;
            const cairn_pixel pixel =
                picture->pixels[(size_t)row * picture->width + (size_t)column];
            greatest = pixel > greatest ? pixel : greatest;
        }
    return greatest;
}

TEST_EACH(a_cell_takes_the_greatest_pixel_that_sampling_finds_in_it, 12) {
    static const double sides[] = {0.03, 0.1, 0.13, 0.35}, yaws[] = {0, CAIRN_PI / 4, -2};
    uint8_t pixels[13 * 9];
    for (int i = 0; i < LENGTH(pixels); i++)
        pixels[i] = (uint8_t)(pick(8) ? pick(2) : CAIRN_PIXEL_OCCUPIED);
    const cairn_picture picture = {
        {uniform(-0.3, 0), uniform(-0.3, 0), yaws[turn / 4]}, sides[turn % 4], 13, 9, pixels};
    cairn_evidence_grid *grid = cairn_evidence_grid_create(0.1);
    ASSERT(cairn_prior_map_insert(grid, &picture) == CAIRN_OK);
    const int reach = (int)(160 * picture.resolution) + 5;
    for (int row = -reach; row < reach; row++)
        for (int column = -reach; column < reach; column++) {
            const cairn_point centre = {0.1 * (column + 0.5), 0.1 * (row + 0.5)};
            const cairn_pixel found = pixel_in_cell(grid, column, row);
            ASSERT(found >= sampled(&picture, centre, 0.097));
            ASSERT(found <= sampled(&picture, centre, 0.12));
        }
    cairn_evidence_grid_destroy(grid);
}

TEST(a_map_that_lines_up_is_copied_cell_for_cell) {
    static uint8_t pixels[150 * 70];
    for (int i = 0; i < LENGTH(pixels); i++)
        pixels[i] = (uint8_t)pick(3);
    const cairn_picture picture = {{-5.149998, 0.3, 0}, 0.05F, 150, 70, pixels};
    cairn_evidence_grid *grid = cairn_evidence_grid_create(0.05);
    ASSERT(cairn_prior_map_insert(grid, &picture) == CAIRN_OK);
    for (int row = -1; row <= 70; row++)
        for (int column = -1; column <= 150; column++) {
            const bool inside = row >= 0 && row < 70 && column >= 0 && column < 150;
            ASSERT(pixel_in_cell(grid, column - 103, row + 6) ==
                   (inside ? pixels[row * 150 + column] : CAIRN_PIXEL_UNKNOWN));
        }
    cairn_evidence_grid_destroy(grid);
}

TEST(unknown_ground_takes_no_tiles) {
    static uint8_t pixels[1000 * 1000];
    pixels[0] = pixels[LENGTH(pixels) - 1] = CAIRN_PIXEL_OCCUPIED;
    cairn_evidence_grid *grid = cairn_evidence_grid_create(0.1);
    ASSERT(cairn_prior_map_insert(grid, &(cairn_picture){{0, 0, 0}, 6.4, 1000, 1000, pixels}) ==
           CAIRN_OK);
    ASSERT(cairn_tiles_count(grid->tiles) == 2);
    cairn_evidence_grid_destroy(grid);
}

TEST(a_map_that_is_too_large_leaves_what_fits) {
    uint8_t pixel = CAIRN_PIXEL_FREE;
    cairn_evidence_grid *grid = cairn_evidence_grid_create(0.01);
    ASSERT(cairn_prior_map_insert(grid, &(cairn_picture){{1e12, 0, 0}, 1, 1, 1, &pixel}) ==
           CAIRN_OVER_LIMIT);
    ASSERT(cairn_evidence_grid_is_empty(grid));
    ASSERT(cairn_prior_map_insert(grid, &(cairn_picture){{0, 0, 0}, 100, 1, 1, &pixel}) ==
           CAIRN_OVER_LIMIT);
    ASSERT(cairn_tiles_count(grid->tiles) == TILE_LIMIT && pixel_in_cell(grid, 0, 0) == pixel);
    cairn_evidence_grid_destroy(grid);
}
