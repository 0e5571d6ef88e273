#include "core/base/raster.h"

#include <math.h>
#include <stdlib.h>

cairn_status cairn_raster_allocate(cairn_raster *self) {
    self->values = NULL;
    if (self->width == 0 || self->height == 0 ||
        self->width > CAIRN_RASTER_CELL_LIMIT / self->height)
        return CAIRN_OVER_LIMIT;
    const size_t count = self->width * self->height;
    self->values = malloc(count * sizeof *self->values);
    if (!self->values)
        return CAIRN_NO_MEMORY;
    for (size_t i = 0; i < count; i++)
        self->values[i] = NAN;
    return CAIRN_OK;
}

void cairn_raster_release(cairn_raster *self) {
    free(self->values);
    self->values = NULL;
}

cairn_status cairn_raster_cover(cairn_raster *self, cairn_box box, double resolution) {
    /* An edge that lies on a cell's border, but for rounding, does not touch the cell beyond. */
    const double slack = 1e-6;
    const double left = floor(box.x_min / resolution + slack),
                 bottom = floor(box.y_min / resolution + slack);
    const double width = fmax(1, ceil(box.x_max / resolution - slack) - left);
    const double height = fmax(1, ceil(box.y_max / resolution - slack) - bottom);
    *self = (cairn_raster){.origin = {left * resolution, bottom * resolution},
                           .resolution = resolution};
    if (!(width * height <= (double)CAIRN_RASTER_CELL_LIMIT && fabs(left) + fabs(bottom) < 1e15))
        return CAIRN_OVER_LIMIT;
    self->width = (size_t)width;
    self->height = (size_t)height;
    return cairn_raster_allocate(self);
}

cairn_box cairn_raster_bounds(const cairn_raster *self) {
    return (cairn_box){self->origin.x, self->origin.y,
                       self->origin.x + (double)self->width * self->resolution,
                       self->origin.y + (double)self->height * self->resolution};
}

size_t cairn_raster_cell(const cairn_raster *self, cairn_point point) {
    const double column = (point.x - self->origin.x) / self->resolution;
    const double row = (point.y - self->origin.y) / self->resolution;
    if (!(column >= 0 && column < (double)self->width && row >= 0 && row < (double)self->height))
        return CAIRN_NO_CELL;
    return (size_t)row * self->width + (size_t)column;
}

cairn_point cairn_raster_centre(const cairn_raster *self, size_t cell) {
    const size_t column = cell % self->width, row = cell / self->width;
    return (cairn_point){self->origin.x + ((double)column + 0.5) * self->resolution,
                         self->origin.y + ((double)row + 0.5) * self->resolution};
}

float cairn_raster_at(const cairn_raster *self, cairn_point point) {
    const size_t cell = cairn_raster_cell(self, point);
    return cell == CAIRN_NO_CELL ? NAN : self->values[cell];
}
