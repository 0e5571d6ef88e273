/* Draws several rovers' evidence grids as one map of probabilities.
 *
 * Log-odds add, so the result does not depend on the order of the grids or on their rovers'
 * clocks. A raster is dense and has a cell limit: it is framed round the place where most scans
 * were taken, so that one scan from a wild position cannot push the real map out. */
#ifndef CAIRN_OCCUPANCY_MOSAIC_H
#define CAIRN_OCCUPANCY_MOSAIC_H

#include <stdint.h>

#include "core/base/raster.h"
#include "core/occupancy/evidence_grid.h"

typedef struct {
    uint64_t readings_drawn;
    uint64_t readings_left_off; /* By a grid's limit, or taken outside the frame. */
} cairn_mosaic_tally;

/* Makes a raster of unknown cells, cropped to what the grids know; with nothing known it is one
 * cell. Every grid must have the given resolution. The caller releases it, after a failure too. */
cairn_status cairn_mosaic_frame(const cairn_evidence_grid *const *grids, size_t count,
                                double resolution, cairn_raster *raster, cairn_mosaic_tally *tally);

/* How the grids' log-odds for one cell are put together. */
typedef enum { CAIRN_MOSAIC_SUM, CAIRN_MOSAIC_GREATEST } cairn_mosaic_rule;

/* Fills any raster of unknown cells that is aligned with the grids' own. */
void cairn_mosaic_fill(const cairn_evidence_grid *const *grids, size_t count,
                       cairn_mosaic_rule rule, double prior, cairn_raster *raster);

#endif
