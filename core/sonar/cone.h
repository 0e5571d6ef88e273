/* The cells that a reading speaks of: the arc at its range, where the echo may have come from, and
 * the sector before it. A cell belongs where its centre is. */
#ifndef CAIRN_SONAR_CONE_H
#define CAIRN_SONAR_CONE_H

#include "core/base/raster.h"
#include "core/sonar/reading.h"

enum {
    CAIRN_CONE_REACH = 512, /* In cells. A longer cone is cut short, and has no arc. */
    CAIRN_CONE_ROWS = 2 * CAIRN_CONE_REACH + 8,
};

/* Consecutive cells, or regions, from `first` up to but not including `end`. */
typedef struct {
    uint32_t first, end;
} cairn_run;

/* Runs of cells, each within a row. */
typedef struct {
    size_t sector_count, arc_count;
    cairn_run sector[CAIRN_CONE_ROWS], arc[2 * CAIRN_CONE_ROWS];
} cairn_cone;

/* Finds those of the frame's cells. Linear in the rows. */
void cairn_cone_trace(cairn_cone *self, const cairn_sonar_reading *reading,
                      const cairn_raster *frame);

/* The same for the cells under the rover, as a sector with no arc. */
void cairn_cone_trace_body(cairn_cone *self, const cairn_sonar_reading *reading,
                           const cairn_raster *frame);

/* Holds the cone and the rover's centre, on cells of side `cell`. */
cairn_box cairn_cone_bounds(const cairn_sonar_reading *reading, double cell);

/* What it costs to solve for, in time and memory: about the number of its cells. */
double cairn_cone_load(const cairn_sonar_reading *reading, double cell);

#endif
