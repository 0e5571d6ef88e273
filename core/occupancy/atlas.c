#include "core/occupancy/atlas.h"

#include <math.h>

static void fill_occupancy(const cairn_atlas *self, cairn_raster *raster) {
    cairn_mosaic_fill(self->evidence, self->evidence_count, CAIRN_MOSAIC_SUM, self->prior, raster);
}

cairn_status cairn_atlas_occupancy(const cairn_atlas *self, cairn_raster *raster,
                                   cairn_mosaic_tally *tally) {
    const cairn_status status =
        cairn_mosaic_frame(self->evidence, self->evidence_count, self->resolution, raster, tally);
    if (status == CAIRN_OK)
        fill_occupancy(self, raster);
    return status;
}

cairn_status cairn_atlas_window(const cairn_atlas *self, cairn_box box, cairn_raster *raster) {
    const cairn_status status = cairn_raster_cover(raster, box, self->resolution);
    if (status == CAIRN_OK)
        fill_occupancy(self, raster);
    return status;
}

float cairn_entropy_bits(float probability) {
    if (isnan(probability))
        return 1;
    const float other = 1 - probability;
    return probability > 0 && other > 0 ? -probability * log2f(probability) - other * log2f(other)
                                        : 0;
}

/* Replaces the raster with a larger one, unless that would pass the limit. */
static void widen(cairn_raster *raster, cairn_box area, bool knows_something) {
    cairn_raster wider;
    const cairn_box box =
        knows_something ? cairn_box_union(area, cairn_raster_bounds(raster)) : area;
    if (cairn_raster_cover(&wider, box, raster->resolution) != CAIRN_OK)
        return;
    cairn_raster_release(raster);
    *raster = wider;
}

cairn_status cairn_atlas_entropy(const cairn_atlas *self, const cairn_box *area,
                                 cairn_raster *raster, cairn_mosaic_tally *tally) {
    cairn_status status =
        cairn_mosaic_frame(self->evidence, self->evidence_count, self->resolution, raster, tally);
    if (status != CAIRN_OK)
        return status;
    if (area)
        widen(raster, *area, tally->readings_drawn > 0);
    cairn_raster surest = *raster;
    status = cairn_raster_allocate(&surest);
    if (status != CAIRN_OK)
        return status;
    fill_occupancy(self, raster);
    cairn_mosaic_fill(self->certainty, self->certainty_count, CAIRN_MOSAIC_GREATEST, 0.5, &surest);
    for (size_t i = 0; i < raster->width * raster->height; i++)
        raster->values[i] =
            fminf(cairn_entropy_bits(raster->values[i]), cairn_entropy_bits(surest.values[i]));
    cairn_raster_release(&surest);
    return CAIRN_OK;
}
