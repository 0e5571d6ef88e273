#include "core/occupancy/prior_map.h"

#include <math.h>

#include "core/occupancy/cells.h"

/* Of a pixel or a cell, whichever is smaller. An overlap this thin is a rounded origin, and would
 * thicken every wall of a map that lines up with the grid. */
#define SLIVER 0.01

/* A picture as it lies on a grid. Lengths are in cells. */
typedef struct {
    cairn_evidence_grid *grid;
    const cairn_picture *picture;
    cairn_point origin;
    cairn_point along; /* From one pixel to the next in its row. */
    cairn_point back;  /* The same direction, scaled so that it takes cells to pixels. */
    double reach;      /* Of a pixel from its centre, in x and in y. */
    double sliver;
} overlay;

/* Cells or tiles, from `left` and `bottom` on. */
typedef struct {
    int64_t left, bottom, width, height;
} block;

/* `first` is included, and `end` is not. */
typedef struct {
    size_t first, end;
} pixel_range;

static cairn_point place_of(const overlay *self, double column, double row) {
    return (cairn_point){self->origin.x + column * self->along.x - row * self->along.y,
                         self->origin.y + column * self->along.y + row * self->along.x};
}

static pixel_range pixels_round(double middle, double reach, size_t count) {
    return (pixel_range){(size_t)cairn_clamp(middle - reach, 0, (double)count),
                         (size_t)cairn_clamp(middle + reach + 1, 0, (double)count)};
}

/* Two rectangles overlap if they do along the sides of both. The ranges see to the picture's sides,
 * and the test within them to the grid's. The search ends once it has found `enough`. */
static cairn_pixel greatest_in(const overlay *self, block cells, cairn_pixel enough) {
    const cairn_picture *picture = self->picture;
    const cairn_point centre = {(double)cells.left + (double)cells.width / 2,
                                (double)cells.bottom + (double)cells.height / 2};
    const cairn_point half = {(double)cells.width / 2 - self->sliver,
                              (double)cells.height / 2 - self->sliver};
    const double x = centre.x - self->origin.x, y = centre.y - self->origin.y;
    const double c = self->back.x, s = self->back.y;
    const pixel_range columns =
        pixels_round(x * c + y * s, half.x * fabs(c) + half.y * fabs(s), picture->width);
    const pixel_range rows =
        pixels_round(y * c - x * s, half.x * fabs(s) + half.y * fabs(c), picture->height);
    cairn_pixel greatest = CAIRN_PIXEL_UNKNOWN;
    for (size_t row = rows.first; row < rows.end; row++)
        for (size_t column = columns.first; column < columns.end; column++) {
            const cairn_pixel pixel = picture->pixels[row * picture->width + column];
            if (pixel <= greatest)
                continue;
            const cairn_point at = place_of(self, (double)column + 0.5, (double)row + 0.5);
            if (fabs(at.x - centre.x) < half.x + self->reach &&
                fabs(at.y - centre.y) < half.y + self->reach)
                greatest = pixel;
            if (greatest >= enough)
                return greatest;
        }
    return greatest;
}

static cairn_status fill_tile(const overlay *self, int64_t left, int64_t bottom) {
    static const uint16_t evidence[] = {
        [CAIRN_PIXEL_FREE] = CELL_EVEN + CAIRN_PRIOR_MAP_FREE * CELL_UNIT,
        [CAIRN_PIXEL_OCCUPIED] = CELL_EVEN + CAIRN_PRIOR_MAP_OCCUPIED * CELL_UNIT};
    void *tile;
    const cairn_status status = cairn_tiles_edit(self->grid->tiles, tile_of(left, bottom), &tile);
    for (int64_t row = bottom; status == CAIRN_OK && row < bottom + TILE_SIDE; row++)
        for (int64_t column = left; column < left + TILE_SIDE; column++)
            *cell_in(tile, column, row) =
                evidence[greatest_in(self, (block){column, row, 1, 1}, CAIRN_PIXEL_OCCUPIED)];
    return status;
}

/* Halving passes over unknown ground in a few steps, however many tiles it would cover. */
static cairn_status fill_tiles(const overlay *self, block tiles) {
    const block cells = {tiles.left * TILE_SIDE, tiles.bottom * TILE_SIDE, tiles.width * TILE_SIDE,
                         tiles.height * TILE_SIDE};
    if (greatest_in(self, cells, CAIRN_PIXEL_FREE) == CAIRN_PIXEL_UNKNOWN)
        return CAIRN_OK;
    if (tiles.width == 1 && tiles.height == 1)
        return fill_tile(self, cells.left, cells.bottom);
    block first = tiles, second = tiles;
    if (tiles.width > tiles.height) {
        first.width /= 2;
        second.left += first.width;
        second.width -= first.width;
    } else {
        first.height /= 2;
        second.bottom += first.height;
        second.height -= first.height;
    }
    const cairn_status status = fill_tiles(self, first);
    return status == CAIRN_OK ? fill_tiles(self, second) : status;
}

static cairn_box bounds_of(const overlay *self) {
    const double width = (double)self->picture->width, height = (double)self->picture->height;
    return cairn_box_union(cairn_box_union(cairn_box_around(place_of(self, 0, 0), 0),
                                           cairn_box_around(place_of(self, width, 0), 0)),
                           cairn_box_union(cairn_box_around(place_of(self, 0, height), 0),
                                           cairn_box_around(place_of(self, width, height), 0)));
}

static int64_t tile_at(double cell) {
    return (int64_t)floor(cairn_clamp(cell, -FARTHEST_CELL, FARTHEST_CELL) / TILE_SIDE);
}

cairn_status cairn_prior_map_insert(cairn_evidence_grid *grid, const cairn_picture *picture) {
    const double side = picture->resolution / grid->resolution;
    const double c = cos(picture->origin.theta), s = sin(picture->origin.theta);
    const overlay self = {
        .grid = grid,
        .picture = picture,
        .origin = {picture->origin.x / grid->resolution, picture->origin.y / grid->resolution},
        .along = {c * side, s * side},
        .back = {c / side, s / side},
        .reach = (fabs(c) + fabs(s)) * side / 2,
        .sliver = SLIVER * fmin(side, 1)};
    const cairn_box box = bounds_of(&self);
    const int64_t left = tile_at(box.x_min), bottom = tile_at(box.y_min);
    const cairn_status status =
        fill_tiles(&self, (block){left, bottom, tile_at(box.x_max) - left + 1,
                                  tile_at(box.y_max) - bottom + 1});
    const double farthest = fmax(fmax(-box.x_min, box.x_max), fmax(-box.y_min, box.y_max));
    return status == CAIRN_OK && farthest > FARTHEST_CELL ? CAIRN_OVER_LIMIT : status;
}
