/* Writes a map layer in each of the formats that analysts download. */
#ifndef SERVER_FORMATS_MAP_WRITER_H
#define SERVER_FORMATS_MAP_WRITER_H

#include <stdint.h>

#include "core/base/raster.h"
#include "server/base/buffer.h"

enum { LAYER_NAME_SIZE = 96 };

typedef struct {
    char name[LAYER_NAME_SIZE];
    cairn_raster raster;
    double prior;                      /* A cell's value before evidence. */
    double free_below, occupied_above; /* Where the ROS map draws its lines. */
    uint64_t readings, readings_left_off;
    /* For a layer that is no probability, and is shaded from white at `low` to black at `high`. */
    bool scaled;
    double low, high;
} map_layer;

void map_layer_scale_to_values(map_layer *self);

typedef struct {
    const char *extension, *media_type;
    /* Appends the next part of the file. `*row` starts at 0; the file is whole once it reaches the
     * raster's height. On failure `out` is marked as failed. */
    void (*write)(buffer *out, const map_layer *layer, size_t *row);
} map_format;

/* Ends with a NULL extension. */
extern const map_format map_formats[];

#endif
