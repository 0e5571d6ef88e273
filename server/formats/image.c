#include "server/formats/image.h"

#include <ctype.h>
#include <stdlib.h>

#include "server/formats/image_parts.h"

static bool is_pgm(span file) {
    return (span_starts_with(file, "P5") || span_starts_with(file, "P2")) &&
           (file.length == 2 || isspace((unsigned char)file.start[2]) || file.start[2] == '#');
}

image_format image_format_of(span file) {
    if (span_starts_with(file, "\x89PNG"))
        return IMAGE_PNG;
    if (span_starts_with(file, "\xff\xd8\xff"))
        return IMAGE_JPEG;
    return is_pgm(file) ? IMAGE_PGM : IMAGE_UNKNOWN;
}

bool image_set_size(image_canvas *self, size_t width, size_t height, problem *error) {
    if (width == 0 || height == 0)
        return problem_set(error, PROBLEM_INVALID, "it has no pixels");
    if (width > IMAGE_SIDE_LIMIT || height > IMAGE_SIDE_LIMIT || width > IMAGE_PIXEL_LIMIT / height)
        return problem_set(error, PROBLEM_TOO_LARGE,
                           "it has %zu by %zu pixels, and the limit is %d in all and %d a side",
                           width, height, IMAGE_PIXEL_LIMIT, IMAGE_SIDE_LIMIT);
    self->width = width;
    self->height = height;
    return true;
}

bool image_allocate(image_canvas *self, problem *error) {
    self->pixels = calloc(self->height * self->width, self->pixel_size);
    return self->pixels || problem_out_of_memory(error);
}

void image_paint(image_canvas *self, size_t column, size_t row, image_shade shade) {
    const size_t pixel = (self->height - 1 - row) * self->width + column;
    self->paint(self->context, shade, (char *)self->pixels + pixel * self->pixel_size);
}

bool image_read(span file, image_canvas *self, problem *error) {
    switch (image_format_of(file)) {
    case IMAGE_PGM:
        return image_read_pgm(file, self, error);
    case IMAGE_PNG:
        return image_read_png(file, self, error);
    case IMAGE_JPEG:
        return image_read_jpeg(file, self, error);
    default:
        return problem_set(error, PROBLEM_INVALID, "it is not PGM (P5 or P2), PNG or JPEG");
    }
}
