/* A map layer in the console's colours: what a figure and a report have in common. */
#ifndef SERVER_FORMATS_MAP_PICTURE_H
#define SERVER_FORMATS_MAP_PICTURE_H

#include "server/formats/canvas.h"
#include "server/formats/map_writer.h"

typedef enum { THEME_LIGHT, THEME_DARK, THEME_COUNT } map_theme;

/* A variance is pictured as a standard deviation, which has the field's own units. */
typedef struct {
    map_kind kind;
    double low, high, prior;
    const char *caption; /* The quantity and its unit. */
} colour_scale;

colour_scale colour_scale_of(const map_layer *layer);

/* `share` runs from 0 at `low` to 1 at `high`. NaN gives the colour of the unknown. */
colour colour_scale_at(const colour_scale *self, map_theme theme, double share);

/* Round the cells that are known; inside out if there are none. */
cairn_box map_known_bounds(const map_layer *layer);

/* Paints the ground in `view` on `area`. Where cells are smaller than pixels no wall is lost. */
void map_paint(canvas *on, rectangle area, const map_layer *layer, cairn_box view, map_theme theme);

/* A view of some ground, to be shown at one scale in both directions. */
typedef struct {
    cairn_box view;
    double scale; /* pixels a metre */
    int width, height;
} map_viewport;

/* The largest that fits in `width` by `height`. It is at least `least_width` by a third of
 * `height`.
 */
map_viewport map_viewport_of(cairn_box ground, int least_width, int width, int height);

/* A round length in metres, for a scale bar. */
double map_viewport_bar(const map_viewport *self);

#endif
