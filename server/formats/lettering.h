/* Text on a canvas, in an alphabet of lines and arcs, so that a figure needs no font file. It has
 * what names and numbers need; any other character is a space. */
#ifndef SERVER_FORMATS_LETTERING_H
#define SERVER_FORMATS_LETTERING_H

#include "server/formats/canvas.h"

typedef struct {
    double size; /* The height of a capital, in pixels. */
    colour ink;
    double anchor; /* How far along the text its given place is: 0, 0.5 or 1. */
    bool upward;   /* It reads from bottom to top. */
} lettering;

double lettering_width(double size, const char *text);

/* The place is on the baseline. */
void lettering_draw(canvas *on, lettering style, double x, double y, const char *text);

#endif
