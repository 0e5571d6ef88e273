/* How a scan grid keeps its cells. Shared by the code that writes them and the code that draws
 * them; not for other callers. */
#ifndef CAIRN_OCCUPANCY_CELLS_H
#define CAIRN_OCCUPANCY_CELLS_H

#include <stdbool.h>
#include <stdint.h>

#include "core/base/tiles.h"

enum {
    TILE_BITS = 6,
    TILE_SIDE = 1 << TILE_BITS,
    TILE_CELLS = TILE_SIDE * TILE_SIDE,
    TILE_LIMIT = 4096,
};

/* A cell is 0 until seen, then CELL_EVEN plus its log-odds in steps of 1 / CELL_UNIT. Whole
 * numbers add up the same in any order and on any processor. */
enum {
    CELL_UNIT = 1000,
    CELL_EVEN = 1 << 14,
    CELL_UPDATED = 1 << 15, /* Set only while a scan is being inserted. */
};

typedef struct {
    uint32_t scans;  /* Taken from inside this tile. */
    uint32_t opened; /* Nonzero only while a scan is being inserted. */
    uint16_t cells[TILE_CELLS];
} scan_tile;

struct cairn_scan_grid {
    double resolution;
    uint64_t scans_left_off;
    cairn_tiles *tiles;
};

#endif
