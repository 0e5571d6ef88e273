/* A picture in memory, to draw a figure on. Pixels count from the top left, and whatever falls
 * outside is dropped. */
#ifndef SERVER_FORMATS_CANVAS_H
#define SERVER_FORMATS_CANVAS_H

#include <stdint.h>

#include "server/base/buffer.h"

typedef uint32_t colour; /* 0xRRGGBB */

colour colour_mixed(colour from, colour to, double share);

typedef struct {
    int x, y, width, height;
} rectangle;

typedef struct {
    int width, height;
    unsigned char *pixels; /* Red, green and blue. NULL if memory ran out: nothing is drawn then. */
} canvas;

canvas canvas_create(int width, int height, colour background);

/* Appends it as a PNG, or marks `out` as failed; and frees it. */
void canvas_finish(canvas *self, buffer *out);

void canvas_blend(canvas *self, int x, int y, colour paint, double opacity);
void canvas_fill(canvas *self, rectangle area, colour paint, double opacity);

/* A line of one pixel, just outside `area`. */
void canvas_outline(canvas *self, rectangle area, colour paint);

#endif
