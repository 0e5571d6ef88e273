#include "server/formats/canvas.h"

#include <math.h>
#include <png.h>
#include <stdlib.h>

colour colour_mixed(colour from, colour to, double share) {
    colour mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const double start = from >> shift & 255, end = to >> shift & 255;
        mixed |= (colour)lrint(start + share * (end - start)) << shift;
    }
    return mixed;
}

canvas canvas_create(int width, int height, colour background) {
    canvas self = {width, height, calloc((size_t)width * (size_t)height, 3)};
    canvas_fill(&self, (rectangle){0, 0, width, height}, background, 1);
    return self;
}

void canvas_finish(canvas *self, buffer *out) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)self->width,
                       .height = (png_uint_32)self->height,
                       .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    char *place = buffer_reserve(out, size);
    if (place && self->pixels &&
        png_image_write_to_memory(&image, place, &size, 0, self->pixels, 0, NULL))
        out->size += size;
    else
        out->failed = true;
    free(self->pixels);
    self->pixels = NULL;
}

void canvas_blend(canvas *self, int x, int y, colour paint, double opacity) {
    if (!self->pixels || x < 0 || y < 0 || x >= self->width || y >= self->height)
        return;
    unsigned char *pixel = self->pixels + 3 * ((size_t)y * (size_t)self->width + (size_t)x);
    if (opacity < 1)
        paint = colour_mixed((colour)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]), paint, opacity);
    for (int channel = 0; channel < 3; channel++)
        pixel[channel] = (unsigned char)(paint >> (16 - 8 * channel));
}

void canvas_fill(canvas *self, rectangle area, colour paint, double opacity) {
    for (int y = area.y; y < area.y + area.height; y++)
        for (int x = area.x; x < area.x + area.width; x++)
            canvas_blend(self, x, y, paint, opacity);
}

void canvas_outline(canvas *self, rectangle area, colour paint) {
    canvas_fill(self, (rectangle){area.x - 1, area.y - 1, area.width + 2, 1}, paint, 1);
    canvas_fill(self, (rectangle){area.x - 1, area.y + area.height, area.width + 2, 1}, paint, 1);
    canvas_fill(self, (rectangle){area.x - 1, area.y, 1, area.height}, paint, 1);
    canvas_fill(self, (rectangle){area.x + area.width, area.y, 1, area.height}, paint, 1);
}
