/* How an evidence grid keeps its cells. Shared by the code that writes them and the code that draws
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
    CELL_FLAG = 1 << 15, /* For the sensor model's own use. */
    CELL_VALUE = CELL_FLAG - 1,
};

typedef struct {
    uint32_t readings; /* Taken from inside this tile. */
    uint16_t opened;   /* Nonzero only while a scan is being inserted. */
    uint16_t bare;     /* Nothing but the surest floor, which a passing beam leaves as it is. */
    uint16_t cells[TILE_CELLS];
} evidence_tile;

struct cairn_evidence_grid {
    double resolution;
    uint64_t readings_left_off;
    cairn_tiles *tiles;
};

#define FARTHEST_CELL 2e9

static inline cairn_tile_key tile_of(int64_t column, int64_t row) {
    return (cairn_tile_key){(int32_t)(column >> TILE_BITS), (int32_t)(row >> TILE_BITS)};
}

static inline uint16_t *cell_in(evidence_tile *tile, int64_t column, int64_t row) {
    return &tile->cells[(row & (TILE_SIDE - 1)) * TILE_SIDE + (column & (TILE_SIDE - 1))];
}

#endif
