/* Reads a PGM, PNG or JPEG image as shades of grey, into pixels of whatever type the caller likes.
 */
#ifndef SERVER_FORMATS_IMAGE_H
#define SERVER_FORMATS_IMAGE_H

#include "server/base/buffer.h"

enum { IMAGE_PIXEL_LIMIT = 50000000, IMAGE_SIDE_LIMIT = 1000000 };

typedef enum { IMAGE_UNKNOWN, IMAGE_PGM, IMAGE_PNG, IMAGE_JPEG } image_format;

/* From 0 for black or clear to 1 for white or opaque. */
typedef struct {
    double grey, alpha;
    bool has_alpha;
} image_shade;

typedef struct {
    size_t pixel_size;
    void (*paint)(const void *context, image_shade shade, void *pixel);
    const void *context;

    /* Results. */
    size_t width, height;
    void *pixels; /* Row by row from the lowest. The caller frees them, after a failure too. */
} image_canvas;

/* By the file's content. */
image_format image_format_of(span file);

bool image_read(span file, image_canvas *self, problem *error);

#endif
