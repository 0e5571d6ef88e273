/* All that a session's rovers have seen, and the layers that are drawn from it. */
#ifndef CAIRN_OCCUPANCY_ATLAS_H
#define CAIRN_OCCUPANCY_ATLAS_H

#include "core/occupancy/mosaic.h"

/* It owns nothing. Every grid has its resolution. */
typedef struct {
    double resolution;
    double prior; /* A cell's probability of an obstacle, before any evidence. */
    const cairn_evidence_grid *const *evidence;
    size_t evidence_count;
    const cairn_evidence_grid *const *certainty; /* See cairn_infrared_map. */
    size_t certainty_count;
} cairn_atlas;

/* The caller releases each raster, after a failure too. */

/* The probability of an obstacle, wherever anything is known. */
cairn_status cairn_atlas_occupancy(const cairn_atlas *self, cairn_raster *raster,
                                   cairn_mosaic_tally *tally);

/* The same for the cells that touch `box`. */
cairn_status cairn_atlas_window(const cairn_atlas *self, cairn_box box, cairn_raster *raster);

/* Bits, and 1 where nothing was seen (Post, Li and Quine, equation 37). It covers `area` too,
 * if that is not NULL and fits. */
cairn_status cairn_atlas_entropy(const cairn_atlas *self, const cairn_box *area,
                                 cairn_raster *raster, cairn_mosaic_tally *tally);

/* Of a yes-or-no question; 1 for NaN. */
float cairn_entropy_bits(float probability);

#endif
