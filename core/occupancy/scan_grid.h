/* One rover's occupancy evidence from scanners: independent cells in log-odds, on tiles that appear
 * where the beams go. Copies are cheap (see core/base/tiles.h). core/occupancy/mosaic.h draws it.
 */
#ifndef CAIRN_OCCUPANCY_SCAN_GRID_H
#define CAIRN_OCCUPANCY_SCAN_GRID_H

#include <stddef.h>

#include "core/base/geometry.h"
#include "core/base/status.h"

typedef struct cairn_scan_grid cairn_scan_grid;

typedef struct {
    cairn_pose sensor;    /* In the map's frame. */
    double start, step;   /* The first beam's angle from the sensor's heading, and to the next. */
    double min, max;      /* Ranges below `min` say nothing; `max` and above are no echo. */
    const double *ranges; /* NaN is faulty, and says nothing. */
    size_t count;
} cairn_scan;

/* These return NULL when out of memory; load also for bytes that save did not write.
 * The caller frees the result with cairn_scan_grid_destroy. */
cairn_scan_grid *cairn_scan_grid_create(double resolution);
cairn_scan_grid *cairn_scan_grid_copy(const cairn_scan_grid *source);
cairn_scan_grid *cairn_scan_grid_load(const void *bytes, size_t size);

void cairn_scan_grid_destroy(cairn_scan_grid *self);

double cairn_scan_grid_resolution(const cairn_scan_grid *self);

/* Updates each cell at most once, an echo winning over beams that pass. Linear in the cells
 * crossed. With CAIRN_OVER_LIMIT, what did not fit is left off and the scan is counted as such. */
cairn_status cairn_scan_grid_insert(cairn_scan_grid *self, const cairn_scan *scan);

/* Writes saved_size bytes, which only the same build can load. */
size_t cairn_scan_grid_saved_size(const cairn_scan_grid *self);
void cairn_scan_grid_save(const cairn_scan_grid *self, void *bytes);

#endif
