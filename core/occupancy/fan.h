/* Writes the straight rays that leave one point into a grid, so that each cell takes only its first
 * update. Lengths are in cells. For scan.c, which decides what the rays say. */
#ifndef CAIRN_OCCUPANCY_FAN_H
#define CAIRN_OCCUPANCY_FAN_H

#include "core/base/geometry.h"
#include "core/occupancy/cells.h"

enum {
    /* Bounds on certainty, so that the map still follows a door that opens or shuts. */
    FAN_SUREST_FREE = CELL_EVEN - 4000,
    FAN_SUREST_OCCUPIED = CELL_EVEN + 8000,
    FAN_FIRM_WALL = CELL_EVEN + 3600, /* Two echoes. */
    /* A ray that stays in this many firm cells runs along a wall, and not through it. */
    FAN_GRAZING_RUN = 3,
    FAN_FRACTION_BITS = 24, /* Of positions along a ray. */
    FAN_RECENT_SIDE = 8,
};

/* It takes one cell for each that it advances along its longer axis. */
typedef struct {
    int32_t step_x, step_y, steps;
    int32_t passed; /* Its first so many cells are passed, and hold no firm wall. */
} cairn_ray;

typedef struct {
    cairn_tile_key key;
    evidence_tile *tile;
} cairn_recent_tile;

typedef struct {
    cairn_tiles *tiles;
    cairn_status status; /* Why something was left off, if it was. */
    int64_t x, y;
    int16_t owed; /* The change that the cells last passed are still to take. */
    cairn_recent_tile recent[FAN_RECENT_SIDE][FAN_RECENT_SIDE];
    size_t opened_count;
    evidence_tile *opened[TILE_LIMIT];
} cairn_fan;

/* Returns the tile that holds `origin`. Unless that is NULL, the caller closes the fan. */
evidence_tile *cairn_fan_open(cairn_fan *self, cairn_tiles *tiles, cairn_point origin);
void cairn_fan_close(cairn_fan *self);

/* Changes are log-odds in CELL_UNITs, and even. Marks come before passes. */
void cairn_fan_mark(cairn_fan *self, cairn_point place, int change);

cairn_ray cairn_fan_ray(cairn_point direction, double length);

typedef struct {
    int change;         /* Below 0. */
    bool ends_at_walls; /* A ray says nothing of what lies behind a firm one. */
} cairn_passage;

/* Every ray meets the walls as they were before the call. Their order does not change the result,
 * but that of their angles is quickest. */
void cairn_fan_pass(cairn_fan *self, cairn_ray *rays, size_t count, cairn_passage passage);

#endif
