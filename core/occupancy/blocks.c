#include "core/occupancy/blocks.h"

#include <math.h>

#include "core/base/hash.h"
#include "core/occupancy/cells.h"

/* Where a raster lies among a grid's cells. */
typedef struct {
    int64_t left, bottom, block;
} placing;

static placing place_raster(const cairn_evidence_grid *grid, const cairn_raster *raster) {
    return (placing){llround(raster->origin.x / grid->resolution),
                     llround(raster->origin.y / grid->resolution),
                     llround(raster->resolution / grid->resolution)};
}

static cairn_tile_key tile_at(const cairn_evidence_grid *grid, double x, double y) {
    return tile_of((int64_t)floor(x / grid->resolution), (int64_t)floor(y / grid->resolution));
}

/* The tiles that a box touches, in turn. */
typedef struct {
    cairn_tile_key first, last, key;
} tour;

static tour tour_of(const cairn_evidence_grid *grid, cairn_box box) {
    const cairn_tile_key first = tile_at(grid, box.x_min, box.y_min);
    return (tour){first, tile_at(grid, box.x_max, box.y_max), {first.x - 1, first.y}};
}

/* NULL after the last. */
static const evidence_tile *next_tile(tour *self, const cairn_evidence_grid *grid) {
    const evidence_tile *tile = NULL;
    while (!tile && !cairn_evidence_grid_is_empty(grid)) {
        if (self->key.x++ >= self->last.x)
            self->key = (cairn_tile_key){self->first.x, self->key.y + 1};
        if (self->key.y > self->last.y)
            break;
        tile = cairn_tiles_find(grid->tiles, self->key);
    }
    return tile;
}

static int greatest_in_block(const uint16_t *corner, int64_t block) {
    int greatest = 0;
    for (int64_t y = 0; y < block; y++)
        for (int64_t x = 0; x < block; x++)
            if ((corner[y * TILE_SIDE + x] & CELL_VALUE) > greatest)
                greatest = corner[y * TILE_SIDE + x] & CELL_VALUE;
    return greatest;
}

static void read_tile(const evidence_tile *tile, cairn_tile_key key, placing at,
                      cairn_raster *raster) {
    const int64_t side = TILE_SIDE / at.block, width = (int64_t)raster->width;
    const int64_t left = ((int64_t)key.x * TILE_SIDE - at.left) / at.block;
    const int64_t bottom = ((int64_t)key.y * TILE_SIDE - at.bottom) / at.block;
    for (int64_t y = bottom < 0 ? -bottom : 0; y < side && bottom + y < (int64_t)raster->height;
         y++)
        for (int64_t x = left < 0 ? -left : 0; x < side && left + x < width; x++) {
            const int value =
                greatest_in_block(&tile->cells[(y * TILE_SIDE + x) * at.block], at.block);
            float *into = &raster->values[(bottom + y) * width + left + x];
            if (value)
                *into = (isnan(*into) ? 0 : *into) + (float)(value - CELL_EVEN) / CELL_UNIT;
        }
}

void cairn_blocks_read(const cairn_evidence_grid *grid, cairn_raster *raster) {
    tour tiles = tour_of(grid, cairn_raster_bounds(raster));
    for (const evidence_tile *tile; (tile = next_tile(&tiles, grid));)
        read_tile(tile, tiles.key, place_raster(grid, raster), raster);
}

static void fill_block(evidence_tile *tile, int64_t column, int64_t row, int64_t block,
                       float log_odds) {
    const uint16_t value = (uint16_t)(CELL_EVEN + lrintf(log_odds * CELL_UNIT));
    for (int64_t y = 0; y < block; y++)
        for (int64_t x = 0; x < block; x++)
            *cell_in(tile, column + x, row + y) = value;
}

static cairn_status write_row(cairn_evidence_grid *grid, const float *values, placing at,
                              int64_t first, int64_t end) {
    void *tile = NULL;
    for (int64_t x = first; x < end; x++) {
        const int64_t column = at.left + x * at.block;
        if (column % TILE_SIDE == 0)
            tile = NULL;
        if (isnan(values[x]))
            continue;
        const cairn_status status =
            tile ? CAIRN_OK : cairn_tiles_edit(grid->tiles, tile_of(column, at.bottom), &tile);
        if (status != CAIRN_OK)
            return status;
        fill_block(tile, column, at.bottom, at.block, values[x]);
    }
    return CAIRN_OK;
}

/* How many of a raster's `count` columns or rows have their centres before `edge`. */
static int64_t cells_before(double edge, double origin, double resolution, size_t count) {
    return llround(cairn_clamp((edge - origin) / resolution, 0, (double)count));
}

cairn_status cairn_blocks_write(cairn_evidence_grid *grid, const cairn_raster *raster,
                                cairn_box box) {
    const placing at = place_raster(grid, raster);
    const double side = raster->resolution;
    const int64_t first = cells_before(box.x_min, raster->origin.x, side, raster->width);
    const int64_t end = cells_before(box.x_max, raster->origin.x, side, raster->width);
    const int64_t top = cells_before(box.y_max, raster->origin.y, side, raster->height);
    cairn_status status = CAIRN_OK;
    for (int64_t y = cells_before(box.y_min, raster->origin.y, side, raster->height);
         y < top && status == CAIRN_OK; y++)
        status = write_row(grid, raster->values + (size_t)y * raster->width,
                           (placing){at.left, at.bottom + y * at.block, at.block}, first, end);
    return status;
}

cairn_status cairn_blocks_count_reading(cairn_evidence_grid *grid, cairn_point place) {
    void *tile;
    const cairn_status status =
        cairn_tiles_edit(grid->tiles, tile_at(grid, place.x, place.y), &tile);
    if (status == CAIRN_OK)
        ((evidence_tile *)tile)->readings++;
    return status;
}

uint64_t cairn_blocks_hash(const cairn_evidence_grid *grid, cairn_box box) {
    uint64_t hash = 0;
    tour tiles = tour_of(grid, box);
    for (const evidence_tile *tile; (tile = next_tile(&tiles, grid));) {
        hash = cairn_hash_add(cairn_hash_add(hash, (uint64_t)tiles.key.x), (uint64_t)tiles.key.y);
        for (size_t at = 0; at < sizeof tile->cells; at += sizeof hash) {
            uint64_t word;
            memcpy(&word, (const char *)tile->cells + at, sizeof word);
            hash = cairn_hash_add(hash, word);
        }
    }
    return hash;
}
