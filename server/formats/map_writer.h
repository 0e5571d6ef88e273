/* Writes a map layer in each of the formats that analysts download. */
#ifndef SERVER_FORMATS_MAP_WRITER_H
#define SERVER_FORMATS_MAP_WRITER_H

#include <stdint.h>

#include "core/base/raster.h"
#include "server/base/buffer.h"
#include "server/formats/map_frame.h"

enum { LAYER_NAME_SIZE = 96 };

typedef enum { MAP_OCCUPANCY, MAP_ENTROPY, MAP_FIELD, MAP_VARIANCE } map_kind;

typedef struct {
    char name[LAYER_NAME_SIZE];
    char title[LAYER_NAME_SIZE]; /* In ASCII. */
    map_kind kind;
    map_frame frame;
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

/* NULL if there is none with that extension. */
const map_format *map_format_find(const char *extension);

/* A PNG for people: in colour, with a title, axes, a colour scale and a scale bar. */
extern const map_format map_figure;

/* In map_geotiff.c. */
void map_write_geotiff(buffer *out, const map_layer *layer, size_t *row);

#endif
