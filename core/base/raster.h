/* A dense rectangle of cells: the form in which every map layer leaves the core. */
#ifndef CAIRN_BASE_RASTER_H
#define CAIRN_BASE_RASTER_H

#include <stddef.h>

#include "core/base/geometry.h"
#include "core/base/status.h"

#define CAIRN_RASTER_CELL_LIMIT ((size_t)4096 * 4096)

typedef struct {
    cairn_point origin; /* The outer lower-left corner. */
    double resolution;  /* metres a cell */
    size_t width, height;
    float *values; /* Row by row from the lowest y; NaN where nothing is known. */
} cairn_raster;

/* Gives `self`, whose other members are set, values that are all unknown. The caller frees them
 * with cairn_raster_release, which is also safe after a failure. */
cairn_status cairn_raster_allocate(cairn_raster *self);

void cairn_raster_release(cairn_raster *self);

/* The value of the cell that holds `point`; NaN outside. */
float cairn_raster_at(const cairn_raster *self, cairn_point point);

#endif
