/* Occupancy evidence from laser scanners. */
#ifndef CAIRN_OCCUPANCY_SCAN_H
#define CAIRN_OCCUPANCY_SCAN_H

#include "core/occupancy/evidence_grid.h"

#define CAIRN_SCAN_PRIOR 0.5

typedef struct {
    cairn_pose sensor;    /* In the map's frame. */
    double start, step;   /* The first beam's angle from the sensor's heading, and to the next. */
    double min, max;      /* Ranges below `min` say nothing; `max` and above are no echo. */
    const double *ranges; /* NaN is faulty, and says nothing. */
    size_t count;
} cairn_scan;

/* Updates each cell at most once, an echo winning over beams that pass. Linear in the cells
 * crossed. With CAIRN_OVER_LIMIT, what did not fit is left off and the scan is counted as such. */
cairn_status cairn_scan_insert(cairn_evidence_grid *self, const cairn_scan *scan);

#endif
