/* Moves log-odds between evidence grids and a raster, for sensor models that work on dense cells.
 * A cell of the raster is a square block of the grids': 1, 2, 4 and so on up to 64 a side. Its
 * origin is a multiple of its resolution. */
#ifndef CAIRN_OCCUPANCY_BLOCKS_H
#define CAIRN_OCCUPANCY_BLOCKS_H

#include "core/base/raster.h"
#include "core/occupancy/evidence_grid.h"

/* Adds the greatest value in each block to the raster's cell, where NaN stands for none. */
void cairn_blocks_read(const cairn_evidence_grid *grid, cairn_raster *raster);

/* Sets the blocks of the raster's known cells whose centres are in `box`. */
cairn_status cairn_blocks_write(cairn_evidence_grid *grid, const cairn_raster *raster,
                                cairn_box box);

/* Counts a reading as taken at `place`, for cairn_mosaic_tally. */
cairn_status cairn_blocks_count_reading(cairn_evidence_grid *grid, cairn_point place);

/* Changes whenever a cell in `box` does. 0 if the grid has nothing there. */
uint64_t cairn_blocks_hash(const cairn_evidence_grid *grid, cairn_box box);

#endif
