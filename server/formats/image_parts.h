/* What the readers of images share. Not for other callers. */
#ifndef SERVER_FORMATS_IMAGE_PARTS_H
#define SERVER_FORMATS_IMAGE_PARTS_H

#include <stdint.h>

#include "server/formats/image.h"

/* These fill in the canvas through the three below. */
bool image_read_pgm(span file, image_canvas *self, problem *error);
bool image_read_png(span file, image_canvas *self, problem *error);
bool image_read_jpeg(span file, image_canvas *self, problem *error);

bool image_set_size(image_canvas *self, size_t width, size_t height, problem *error);
bool image_allocate(image_canvas *self, problem *error);

/* Rows count from the top, as in the file. */
void image_paint(image_canvas *self, size_t column, size_t row, image_shade shade);

#endif
