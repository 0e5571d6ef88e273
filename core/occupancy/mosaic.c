#include "core/occupancy/mosaic.h"

#include <math.h>
#include <stdlib.h>

#include "core/occupancy/cells.h"

/* Cells, both ends included. Empty while left > right. */
typedef struct {
    int64_t left, bottom, right, top;
} frame;

static const frame empty_frame = {INT64_MAX, INT64_MAX, INT64_MIN, INT64_MIN};

typedef struct {
    cairn_tile_key key;
    const evidence_tile *tile;
    frame known;
    int64_t remoteness; /* Tiles from the busiest one. */
    bool drawn;
} piece;

static bool frame_is_empty(frame self) {
    return self.left > self.right;
}

static frame frame_union(frame a, frame b) {
    return (frame){a.left < b.left ? a.left : b.left, a.bottom < b.bottom ? a.bottom : b.bottom,
                   a.right > b.right ? a.right : b.right, a.top > b.top ? a.top : b.top};
}

static bool frame_fits(frame self) {
    return frame_is_empty(self) ||
           (double)(self.right - self.left + 1) * (double)(self.top - self.bottom + 1) <=
               (double)CAIRN_RASTER_CELL_LIMIT;
}

static frame cell_frame(cairn_tile_key key, int cell) {
    const int64_t column = (int64_t)key.x * TILE_SIDE + cell % TILE_SIDE;
    const int64_t row = (int64_t)key.y * TILE_SIDE + cell / TILE_SIDE;
    return (frame){column, row, column, row};
}

static frame known_part(cairn_tile_key key, const evidence_tile *tile) {
    frame known = empty_frame;
    for (int cell = 0; cell < TILE_CELLS; cell++)
        if (tile->cells[cell])
            known = frame_union(known, cell_frame(key, cell));
    return known;
}

static size_t collect_pieces(const cairn_evidence_grid *const *grids, size_t count, piece *pieces) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        cairn_tile_key key;
        const void *tile;
        for (size_t cursor = 0; cairn_tiles_next(grids[i]->tiles, &cursor, &key, &tile);)
            pieces[total++] = (piece){.key = key, .tile = tile, .known = known_part(key, tile)};
    }
    return total;
}

/* Nearest first; position breaks ties, so that the order never depends on a hash table's. */
static int by_remoteness(const void *first, const void *second) {
    const piece *a = first, *b = second;
    if (a->remoteness != b->remoteness)
        return a->remoteness < b->remoteness ? -1 : 1;
    if (a->key.y != b->key.y)
        return a->key.y < b->key.y ? -1 : 1;
    return (a->key.x > b->key.x) - (a->key.x < b->key.x);
}

static void sort_round(piece *pieces, size_t count, cairn_tile_key centre) {
    for (size_t i = 0; i < count; i++)
        pieces[i].remoteness =
            llabs((int64_t)pieces[i].key.x - centre.x) + llabs((int64_t)pieces[i].key.y - centre.y);
    qsort(pieces, count, sizeof *pieces, by_remoteness);
}

/* Grows a frame outwards from the busiest tile, and marks the pieces that it takes in. */
static frame choose_frame(piece *pieces, size_t count) {
    sort_round(pieces, count, (cairn_tile_key){0, 0});
    size_t busiest = 0;
    for (size_t i = 1; i < count; i++)
        if (pieces[i].tile->readings > pieces[busiest].tile->readings)
            busiest = i;
    sort_round(pieces, count, pieces[busiest].key);

    frame chosen = empty_frame;
    for (size_t i = 0; i < count; i++) {
        const frame wider = frame_union(chosen, pieces[i].known);
        pieces[i].drawn = frame_fits(wider);
        if (pieces[i].drawn)
            chosen = wider;
    }
    return frame_is_empty(chosen) ? (frame){0, 0, 0, 0} : chosen;
}

static cairn_status frame_pieces(piece *pieces, size_t count, cairn_raster *raster,
                                 cairn_mosaic_tally *tally) {
    const frame bounds = choose_frame(pieces, count);
    raster->origin = (cairn_point){(double)bounds.left * raster->resolution,
                                   (double)bounds.bottom * raster->resolution};
    raster->width = (size_t)(bounds.right - bounds.left + 1);
    raster->height = (size_t)(bounds.top - bounds.bottom + 1);
    const cairn_status status = cairn_raster_allocate(raster);
    if (status != CAIRN_OK)
        return status;
    for (size_t i = 0; i < count; i++) {
        *(pieces[i].drawn ? &tally->readings_drawn : &tally->readings_left_off) +=
            pieces[i].tile->readings;
    }
    return CAIRN_OK;
}

cairn_status cairn_mosaic_frame(const cairn_evidence_grid *const *grids, size_t count,
                                double resolution, cairn_raster *raster,
                                cairn_mosaic_tally *tally) {
    *raster = (cairn_raster){.resolution = resolution};
    *tally = (cairn_mosaic_tally){0};
    size_t tiles = 0;
    for (size_t i = 0; i < count; i++) {
        tiles += cairn_tiles_count(grids[i]->tiles);
        tally->readings_left_off += grids[i]->readings_left_off;
    }
    piece *pieces = calloc(tiles + 1, sizeof *pieces);
    if (!pieces)
        return CAIRN_NO_MEMORY;
    const cairn_status status =
        frame_pieces(pieces, collect_pieces(grids, count, pieces), raster, tally);
    free(pieces);
    return status;
}

/* Sums stay whole numbers of CELL_UNITs, which a float holds exactly. */
static void combine_tile(cairn_raster *raster, int64_t left, int64_t bottom,
                         const evidence_tile *tile, cairn_mosaic_rule rule) {
    const int64_t width = (int64_t)raster->width, height = (int64_t)raster->height;
    for (int64_t y = bottom < 0 ? -bottom : 0; y < TILE_SIDE && bottom + y < height; y++)
        for (int64_t x = left < 0 ? -left : 0; x < TILE_SIDE && left + x < width; x++) {
            const int cell = tile->cells[y * TILE_SIDE + x] & CELL_VALUE;
            if (!cell)
                continue;
            float *into = &raster->values[(bottom + y) * width + left + x];
            const float value = (float)(cell - CELL_EVEN);
            *into = isnan(*into)               ? value
                    : rule == CAIRN_MOSAIC_SUM ? *into + value
                                               : fmaxf(*into, value);
        }
}

void cairn_mosaic_fill(const cairn_evidence_grid *const *grids, size_t count,
                       cairn_mosaic_rule rule, double prior, cairn_raster *raster) {
    const int64_t left = llround(raster->origin.x / raster->resolution);
    const int64_t bottom = llround(raster->origin.y / raster->resolution);
    for (size_t i = 0; i < count; i++) {
        cairn_tile_key key;
        const void *tile;
        for (size_t cursor = 0; cairn_tiles_next(grids[i]->tiles, &cursor, &key, &tile);)
            combine_tile(raster, (int64_t)key.x * TILE_SIDE - left,
                         (int64_t)key.y * TILE_SIDE - bottom, tile, rule);
    }
    const float odds_against = (float)((1 - prior) / prior);
    for (size_t i = 0; i < raster->width * raster->height; i++)
        if (!isnan(raster->values[i]))
            raster->values[i] = 1 / (1 + odds_against * expf(-raster->values[i] / CELL_UNIT));
}
