/* Draws several rovers' scan grids as one map of probabilities.
 *
 * Log-odds add, so the result does not depend on the order of the grids or on their rovers'
 * clocks. A raster is dense and has a cell limit: it is framed round the place where most scans
 * were taken, so that one scan from a wild position cannot push the real map out. */
#ifndef CAIRN_OCCUPANCY_MOSAIC_H
#define CAIRN_OCCUPANCY_MOSAIC_H

#include <stdint.h>

#include "core/base/raster.h"
#include "core/occupancy/scan_grid.h"

#define CAIRN_SCAN_GRID_PRIOR 0.5

typedef struct {
    uint64_t scans_drawn;
    uint64_t scans_left_off; /* By a grid's limit, or taken outside the frame. */
} cairn_mosaic_tally;

/* Every grid must have the given resolution. The raster is cropped to what is known; with nothing
 * known it is one unknown cell. The caller releases it, after a failure too. */
cairn_status cairn_mosaic_draw(const cairn_scan_grid *const *grids, size_t count, double resolution,
                               cairn_raster *raster, cairn_mosaic_tally *tally);

#endif
