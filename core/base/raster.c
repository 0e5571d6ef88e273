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

float cairn_raster_at(const cairn_raster *self, cairn_point point) {
    const double column = floor((point.x - self->origin.x) / self->resolution);
    const double row = floor((point.y - self->origin.y) / self->resolution);
    if (!(column >= 0 && column < (double)self->width && row >= 0 && row < (double)self->height))
        return NAN;
    return self->values[(size_t)row * self->width + (size_t)column];
}
