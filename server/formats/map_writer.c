#include "server/formats/map_writer.h"

#include <endian.h>
#include <inttypes.h>
#include <math.h>
#include <png.h>

#include "server/base/decimal.h"
#include "server/base/json.h"

/* The three greys of a ROS map. */
enum { ROS_OCCUPIED = 0, ROS_UNKNOWN = 205, ROS_FREE = 254 };

static const float *row_from_top(const cairn_raster *raster, size_t row) {
    return raster->values + (raster->height - 1 - row) * raster->width;
}

void map_layer_scale_to_values(map_layer *self) {
    self->scaled = true;
    self->low = INFINITY;
    self->high = -INFINITY;
    for (size_t i = 0; i < self->raster.width * self->raster.height; i++) {
        self->low = fmin(self->low, self->raster.values[i]);
        self->high = fmax(self->high, self->raster.values[i]);
    }
}

static unsigned char grey_of(const map_layer *layer, float value) {
    if (layer->scaled)
        value = layer->high > layer->low
                    ? (float)((value - layer->low) / (layer->high - layer->low))
                    : 0.5F;
    return (unsigned char)(255.5F - 255 * value);
}

/* A product such as 3 * 0.1 is written as the 0.3 that it stands for. */
static void write_origin(buffer *out, const cairn_raster *raster, const char *separator) {
    buffer_printf(out, "%.15g%s%.15g", raster->origin.x, separator, raster->origin.y);
}

static void write_six_digits(buffer *out, double value) {
    if (!isfinite(value))
        buffer_print(out, "null");
    else if (fabs(value) >= 0.1 && fabs(value) < 1)
        decimal_write(out, estimate_rounded(value));
    else
        buffer_printf(out, "%.6g", value);
}

static void write_json_head(buffer *out, const map_layer *layer) {
    buffer_print(out, "{\"origin\":[");
    write_origin(out, &layer->raster, ",");
    buffer_print(out, "],\"resolution\":");
    decimal_write(out, layer->raster.resolution);
    buffer_printf(out, ",\"width\":%zu,\"height\":%zu,\"prior\":", layer->raster.width,
                  layer->raster.height);
    write_six_digits(out, layer->prior);
    buffer_printf(out, ",\"readings\":%" PRIu64 ",\"readings_left_off\":%" PRIu64 ",\"values\":[",
                  layer->readings, layer->readings_left_off);
}

static void write_json(buffer *out, const map_layer *layer, size_t *row) {
    const cairn_raster *raster = &layer->raster;
    if (*row == 0)
        write_json_head(out, layer);
    for (size_t cell = *row * raster->width; cell < (*row + 1) * raster->width; cell++) {
        if (cell > 0)
            buffer_put(out, ',');
        write_six_digits(out, raster->values[cell]);
    }
    if (++*row == raster->height)
        buffer_print(out, "]}\n");
}

static void write_pgm(buffer *out, const map_layer *layer, size_t *row) {
    const cairn_raster *raster = &layer->raster;
    if (*row == 0)
        buffer_printf(out, "P5\n%zu %zu\n255\n", raster->width, raster->height);
    const float *values = row_from_top(raster, (*row)++);
    for (size_t column = 0; column < raster->width; column++)
        buffer_put(out, (char)(layer->scaled ? grey_of(layer, values[column])
                               : values[column] > layer->occupied_above ? ROS_OCCUPIED
                               : values[column] < layer->free_below     ? ROS_FREE
                                                                        : ROS_UNKNOWN));
}

/* These thresholds are for the three greys, and a higher free_thresh would read unknown as free. */
static void write_yaml(buffer *out, const map_layer *layer, size_t *row) {
    buffer_printf(out, "image: %s.pgm\nmode: %s\nresolution: ", layer->name,
                  layer->scaled ? "scale" : "trinary");
    decimal_write(out, layer->raster.resolution);
    buffer_print(out, "\norigin: [");
    write_origin(out, &layer->raster, ", ");
    buffer_print(out, ", 0]\nnegate: 0\n");
    if (layer->scaled)
        buffer_printf(
            out, "occupied_thresh: 1\nfree_thresh: 0\nvalue_of_white: %.9g\nvalue_of_black: %.9g\n",
            layer->low, layer->high);
    else
        buffer_print(out, "occupied_thresh: 0.65\nfree_thresh: 0.196\n");
    *row = layer->raster.height;
}

/* Grey and alpha, top row first: white is free, black occupied, and the unknown is clear. */
static void shade(const map_layer *layer, buffer *pixels) {
    const cairn_raster *raster = &layer->raster;
    for (size_t row = 0; row < raster->height; row++) {
        const float *values = row_from_top(raster, row);
        for (size_t column = 0; column < raster->width; column++) {
            const bool known = !isnan(values[column]);
            const unsigned char pixel[2] = {known ? grey_of(layer, values[column]) : ROS_UNKNOWN,
                                            known ? 255 : 0};
            buffer_append(pixels, pixel, sizeof pixel);
        }
    }
}

static void write_png(buffer *out, const map_layer *layer, size_t *row) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)layer->raster.width,
                       .height = (png_uint_32)layer->raster.height,
                       .format = PNG_FORMAT_GA,
                       .flags = PNG_IMAGE_FLAG_FAST};
    buffer pixels = {0};
    shade(layer, &pixels);
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    char *place = buffer_reserve(out, size);
    if (place && !pixels.failed &&
        png_image_write_to_memory(&image, place, &size, 0, pixels.data, 0, NULL))
        out->size += size;
    else
        out->failed = true;
    buffer_release(&pixels);
    *row = layer->raster.height;
}

static void write_csv(buffer *out, const map_layer *layer, size_t *row) {
    const cairn_raster *raster = &layer->raster;
    if (*row == 0)
        buffer_print(out, "x,y,value\r\n");
    for (size_t cell = *row * raster->width; cell < (*row + 1) * raster->width; cell++) {
        const cairn_point centre = cairn_raster_centre(raster, cell);
        decimal_write(out, estimate_rounded(centre.x));
        buffer_put(out, ',');
        decimal_write(out, estimate_rounded(centre.y));
        buffer_put(out, ',');
        if (isfinite(raster->values[cell]))
            write_six_digits(out, raster->values[cell]);
        buffer_print(out, "\r\n");
    }
    ++*row;
}

/* Version 1.0, with the header padded so that the values start at byte 128. */
static void write_npy_head(buffer *out, const cairn_raster *raster) {
    enum { HEADER_SIZE = 118 };
    static const char start[] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER_SIZE, 0};
    char header[HEADER_SIZE];
    text_format(header, sizeof header,
                "{'descr': '<f4', 'fortran_order': False, 'shape': (%zu, %zu)}", raster->height,
                raster->width);
    buffer_append(out, start, sizeof start);
    buffer_printf(out, "%-*s\n", HEADER_SIZE - 1, header);
}

static void write_npy(buffer *out, const map_layer *layer, size_t *row) {
    const cairn_raster *raster = &layer->raster;
    if (*row == 0)
        write_npy_head(out, raster);
    for (size_t cell = *row * raster->width; cell < (*row + 1) * raster->width; cell++) {
        uint32_t bits;
        memcpy(&bits, &raster->values[cell], sizeof bits);
        bits = htole32(bits);
        buffer_append(out, &bits, sizeof bits);
    }
    ++*row;
}

const map_format map_formats[] = {
    {"json", "application/json", write_json},
    {"png", "image/png", write_png},
    {"pgm", "image/x-portable-graymap", write_pgm},
    {"yaml", "application/yaml", write_yaml},
    {"tif", "image/tiff; application=geotiff", map_write_geotiff},
    {"npy", "application/octet-stream", write_npy},
    {"csv", "text/csv; charset=utf-8", write_csv},
    {NULL, NULL, NULL},
};

const map_format *map_format_find(const char *extension) {
    for (const map_format *format = map_formats; format->extension; format++)
        if (strcmp(format->extension, extension) == 0)
            return format;
    return NULL;
}
