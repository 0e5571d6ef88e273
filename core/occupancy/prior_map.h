/* Turns a map that was made beforehand into evidence, on a grid of any resolution. */
#ifndef CAIRN_OCCUPANCY_PRIOR_MAP_H
#define CAIRN_OCCUPANCY_PRIOR_MAP_H

#include <stdint.h>

#include "core/occupancy/evidence_grid.h"

/* Log-odds. */
enum { CAIRN_PRIOR_MAP_OCCUPIED = 3, CAIRN_PRIOR_MAP_FREE = -2 };

/* Where several share a cell, the greatest wins. */
typedef enum { CAIRN_PIXEL_UNKNOWN, CAIRN_PIXEL_FREE, CAIRN_PIXEL_OCCUPIED } cairn_pixel;

typedef struct {
    cairn_pose origin; /* The outer lower-left corner, and the direction in which rows run. */
    double resolution; /* metres a pixel */
    size_t width, height;
    uint8_t *pixels; /* Each a cairn_pixel, row by row from the lowest. */
} cairn_picture;

/* Gives each cell of an empty grid the greatest pixel that overlaps it, so that no wall is lost and
 * no hole opens. After CAIRN_OVER_LIMIT the grid holds the tiles that fitted, each of them whole.
 */
cairn_status cairn_prior_map_insert(cairn_evidence_grid *grid, const cairn_picture *picture);

#endif
