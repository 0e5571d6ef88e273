/* The scanner's beam model, and the walk along each beam. */
#include "core/occupancy/scan.h"

#include <math.h>

#include "core/occupancy/cells.h"

/* Log-odds in CELL_UNITs. One echo marks a cell and two passes clear it, so that sparse logs map.
 * An echo outweighs two passes, because a wall fills only part of its cell and beams graze it. */
enum {
    ECHO = 1800,
    PASS = -750,
    /* Dark, shiny and glass walls give no echo either, so a missing one is weak evidence. */
    PASS_WITHOUT_ECHO = -200,
    /* Bounds on certainty, so that the map still follows a door that opens or shuts. */
    SUREST_FREE = CELL_EVEN - 4000,
    SUREST_OCCUPIED = CELL_EVEN + 8000,
    FIRM_WALL = CELL_EVEN + 2 * ECHO,
};

#define REACH_WITHOUT_ECHO 8.0 /* metres */
#define LONGEST_BEAM 4096.0    /* cells */

/* Positions along a beam are in cells, with this many bits of fraction. */
enum { FRACTION_BITS = 24 };
#define ONE_CELL ((double)(1 << FRACTION_BITS))

/* One scan's insertion. A cell's flag says that this scan has updated it. */
typedef struct {
    cairn_tiles *tiles;
    cairn_status status;
    cairn_point sensor; /* In cells. */
    size_t opened_count;
    evidence_tile *opened[TILE_LIMIT];
} insertion;

/* NULL if the tile cannot be had, with the reason in `status`. */
static evidence_tile *open_tile(insertion *self, int64_t column, int64_t row) {
    const cairn_tile_key key = tile_of(column, row);
    void *content;
    const cairn_status status = cairn_tiles_edit(self->tiles, key, &content);
    if (status != CAIRN_OK) {
        if (self->status != CAIRN_NO_MEMORY)
            self->status = status;
        return NULL;
    }
    evidence_tile *tile = content;
    if (!tile->opened)
        self->opened[self->opened_count++] = tile;
    tile->opened = 1;
    return tile;
}

static void close_tiles(insertion *self) {
    for (size_t i = 0; i < self->opened_count; i++) {
        evidence_tile *tile = self->opened[i];
        for (int cell = 0; cell < TILE_CELLS; cell++)
            tile->cells[cell] &= CELL_VALUE;
        tile->opened = 0;
    }
}

static inline void update_cell(uint16_t *cell, int change) {
    if (*cell & CELL_FLAG)
        return;
    int value = (*cell ? *cell : CELL_EVEN) + change;
    value = value < SUREST_FREE ? SUREST_FREE : value > SUREST_OCCUPIED ? SUREST_OCCUPIED : value;
    *cell = (uint16_t)(value | CELL_FLAG);
}

static void mark_echo(insertion *self, double angle, double length) {
    const int64_t column = (int64_t)floor(self->sensor.x + length * cos(angle));
    const int64_t row = (int64_t)floor(self->sensor.y + length * sin(angle));
    evidence_tile *tile = open_tile(self, column, row);
    if (tile)
        update_cell(cell_in(tile, column, row), ECHO);
}

/* The firm wall cells that a beam has just gone through, whose update waits. */
enum { GRAZING_RUN = 3 };
typedef struct {
    int length;
    uint16_t *cells[GRAZING_RUN];
} wall_run;

/* A beam that crosses a wall shows that it has gone. One that runs along it, in the part of its
 * cells that the wall does not fill, shows nothing. Returns whether the beam goes on. */
static inline bool pass_cell(wall_run *run, uint16_t *cell, int change) {
    if ((*cell & CELL_VALUE) >= FIRM_WALL) {
        if (run->length < GRAZING_RUN)
            run->cells[run->length++] = cell;
        return true;
    }
    for (int i = 0; run->length < GRAZING_RUN && i < run->length; i++)
        update_cell(run->cells[i], change);
    /* No echo may be the wall's doing, and then nothing behind it was seen. */
    if (run->length > 0 && change == PASS_WITHOUT_ECHO)
        return false;
    run->length = 0;
    update_cell(cell, change);
    return true;
}

/* Updates one cell for each that the beam advances along its longer axis, up to `length` cells. */
static void mark_passage(insertion *self, double angle, double length, int change) {
    const double c = cos(angle), s = sin(angle), longer = fmax(fabs(c), fabs(s));
    const int64_t step_x = (int64_t)(c / longer * ONE_CELL),
                  step_y = (int64_t)(s / longer * ONE_CELL);
    int64_t x = (int64_t)floor(self->sensor.x * ONE_CELL),
            y = (int64_t)floor(self->sensor.y * ONE_CELL);
    int steps_left = (int)ceil(fmin(length, LONGEST_BEAM) * longer);
    wall_run run = {0};
    while (steps_left > 0) {
        const int64_t entry_x = x, entry_y = y;
        evidence_tile *tile = open_tile(self, x >> FRACTION_BITS, y >> FRACTION_BITS);
        if (!tile)
            return;
        do {
            if (!pass_cell(&run, cell_in(tile, x >> FRACTION_BITS, y >> FRACTION_BITS), change))
                return;
            x += step_x;
            y += step_y;
        } while (--steps_left > 0 &&
                 ((x ^ entry_x) | (y ^ entry_y)) >> (FRACTION_BITS + TILE_BITS) == 0);
    }
}

static bool is_echo(const cairn_scan *scan, size_t beam) {
    const double range = scan->ranges[beam];
    return range > 0 && range >= scan->min && range < scan->max;
}

/* A lone missing echo between two echoes is a dropout, not a gap in the wall. */
static bool is_open_space(const cairn_scan *scan, size_t beam) {
    return scan->ranges[beam] >= scan->max && !(beam > 0 && is_echo(scan, beam - 1) &&
                                                beam + 1 < scan->count && is_echo(scan, beam + 1));
}

static double beam_angle(const cairn_scan *scan, size_t beam) {
    return scan->sensor.theta + scan->start + (double)beam * scan->step;
}

/* The strongest evidence goes first, since a cell takes only the first update of a scan. */
static void mark_beams(insertion *self, const cairn_scan *scan, double resolution) {
    for (size_t beam = 0; beam < scan->count; beam++)
        if (is_echo(scan, beam) && scan->ranges[beam] / resolution <= LONGEST_BEAM)
            mark_echo(self, beam_angle(scan, beam), scan->ranges[beam] / resolution);
    /* Passage ends a cell short, where range noise would wear the wall away. */
    for (size_t beam = 0; beam < scan->count; beam++)
        if (is_echo(scan, beam))
            mark_passage(self, beam_angle(scan, beam), scan->ranges[beam] / resolution - 1, PASS);
    const double reach = fmin(scan->max, REACH_WITHOUT_ECHO) / resolution - 1;
    for (size_t beam = 0; beam < scan->count; beam++)
        if (is_open_space(scan, beam))
            mark_passage(self, beam_angle(scan, beam), reach, PASS_WITHOUT_ECHO);
}

cairn_status cairn_scan_insert(cairn_evidence_grid *self, const cairn_scan *scan) {
    insertion work; /* Not zeroed: `opened` is large, and is written before it is read. */
    work.tiles = self->tiles;
    work.opened_count = 0;
    work.sensor =
        (cairn_point){scan->sensor.x / self->resolution, scan->sensor.y / self->resolution};
    const bool addressable =
        fabs(work.sensor.x) < FARTHEST_CELL && fabs(work.sensor.y) < FARTHEST_CELL;
    work.status = addressable ? CAIRN_OK : CAIRN_OVER_LIMIT;

    evidence_tile *home =
        addressable ? open_tile(&work, (int64_t)floor(work.sensor.x), (int64_t)floor(work.sensor.y))
                    : NULL;
    if (home) {
        mark_beams(&work, scan, self->resolution);
        close_tiles(&work);
        home->readings += work.status == CAIRN_OK;
    }
    self->readings_left_off += work.status == CAIRN_OVER_LIMIT;
    return work.status;
}
