/* A dense rectangle of cells: the form in which every map layer leaves the core. */
#ifndef CAIRN_BASE_RASTER_H
#define CAIRN_BASE_RASTER_H

#include <stddef.h>
#include <stdint.h>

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

/* The same for the cells that touch `box`, with an origin that is a multiple of the resolution. */
cairn_status cairn_raster_cover(cairn_raster *self, cairn_box box, double resolution);

void cairn_raster_release(cairn_raster *self);

cairn_box cairn_raster_bounds(const cairn_raster *self);

/* Cells are numbered as `values` is. The first gives CAIRN_NO_CELL for a point outside. */
#define CAIRN_NO_CELL SIZE_MAX
size_t cairn_raster_cell(const cairn_raster *self, cairn_point point);
cairn_point cairn_raster_centre(const cairn_raster *self, size_t cell);

/* The value of the cell that holds `point`; NaN outside. */
float cairn_raster_at(const cairn_raster *self, cairn_point point);

#endif
