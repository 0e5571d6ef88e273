#include "server/formats/map_picture.h"

#include "server/formats/ticks.h"

/* As in web/src/styles/theme.css. */
typedef struct {
    colour unknown, free, occupied, uncertain, field[9], deviation[3];
} palette;

static const palette palettes[THEME_COUNT] = {
    {0xe1e5ea,
     0xffffff,
     0x1b2430,
     0xbdbbd6,
     {0x8b6295, 0x8d7dad, 0x8594b7, 0x7ca8b9, 0x75bbb8, 0x7acdb0, 0x9bde9e, 0xcce97f, 0xfef078},
     {0xffffff, 0xc2bcdc, 0x8479b9}},
    {0x0c1015,
     0x27313e,
     0xdde5ee,
     0x565378,
     {0x360945, 0x382860, 0x30426c, 0x25586e, 0x1e6e6c, 0x238264, 0x48954f, 0x80a22c, 0xb8aa24},
     {0x1d242d, 0x565678, 0x8f89c3}}};

static double shown_value(map_kind kind, double value) {
    return kind == MAP_VARIANCE && !isnan(value) ? sqrt(fmax(value, 0)) : value;
}

colour_scale colour_scale_of(const map_layer *layer) {
    static const char *const captions[] = {[MAP_OCCUPANCY] = "Probability of an obstacle",
                                           [MAP_ENTROPY] = "Entropy (bits)",
                                           [MAP_FIELD] = "Mean (the field's units)",
                                           [MAP_VARIANCE] =
                                               "Standard deviation (the field's units)"};
    colour_scale self = {layer->kind, 0, 1, layer->prior, captions[layer->kind]};
    if (!layer->scaled || !isfinite(layer->high - layer->low))
        return self;
    const double least = layer->kind == MAP_VARIANCE ? 0 : layer->low;
    const double greatest = shown_value(layer->kind, layer->high);
    const double step = rounded_up((greatest > least ? greatest - least : 1) / 20);
    self.low = floor(least / step) * step;
    self.high = fmax(ceil(greatest / step) * step, self.low + step);
    return self;
}

static colour along_ramp(const colour *stops, size_t count, double share) {
    const double along = share * (double)(count - 1);
    const size_t stop = (size_t)fmin(along, (double)(count - 2));
    return colour_mixed(stops[stop], stops[stop + 1], along - (double)stop);
}

/* The prior looks like the unknown, and fades from there either way. */
static colour occupancy_colour(const palette *with, double prior, double p) {
    return p > prior ? colour_mixed(with->unknown, with->occupied, sqrt((p - prior) / (1 - prior)))
                     : colour_mixed(with->unknown, with->free, sqrt((prior - p) / prior));
}

colour colour_scale_at(const colour_scale *self, map_theme theme, double share) {
    const palette *with = &palettes[theme];
    if (isnan(share))
        return self->kind == MAP_ENTROPY ? with->uncertain : with->unknown;
    share = cairn_clamp(share, 0, 1);
    switch (self->kind) {
    case MAP_OCCUPANCY:
        return occupancy_colour(with, self->prior, share);
    case MAP_ENTROPY:
        return colour_mixed(with->free, with->uncertain, share);
    case MAP_FIELD:
        return along_ramp(with->field, COUNT_OF(with->field), share);
    default:
        return along_ramp(with->deviation, COUNT_OF(with->deviation), share);
    }
}

cairn_box map_known_bounds(const map_layer *layer) {
    const cairn_raster *raster = &layer->raster;
    cairn_box known = cairn_box_nowhere();
    for (size_t cell = 0; cell < raster->width * raster->height; cell++)
        if (layer->kind == MAP_ENTROPY ? raster->values[cell] < 1 : !isnan(raster->values[cell]))
            known = cairn_box_union(
                known, cairn_box_around(cairn_raster_centre(raster, cell), raster->resolution / 2));
    return known;
}

/* A field is smooth, so it is drawn so between the centres of its cells. */
static double interpolated(const cairn_raster *raster, cairn_point at) {
    if (cairn_raster_cell(raster, at) == CAIRN_NO_CELL)
        return NAN;
    const double x = fmax((at.x - raster->origin.x) / raster->resolution - 0.5, 0);
    const double y = fmax((at.y - raster->origin.y) / raster->resolution - 0.5, 0);
    const size_t column = (size_t)x, row = (size_t)y, right = column + 1 < raster->width;
    const float *below = raster->values + row * raster->width + column;
    const float *above = row + 1 < raster->height ? below + raster->width : below;
    const double across = x - floor(x), up = y - floor(y);
    return (1 - up) * ((1 - across) * below[0] + across * below[right]) +
           up * ((1 - across) * above[0] + across * above[right]);
}

/* Of the cells in a pixel: the likeliest obstacle if there is one, and else their mean. */
static double summarised(const map_layer *layer, cairn_point centre, double side) {
    const int across = (int)cairn_clamp(ceil(side / layer->raster.resolution - 1e-6), 1, 16);
    double sum = 0, greatest = 0;
    int known = 0;
    for (int row = 0; row < across; row++)
        for (int column = 0; column < across; column++) {
            const cairn_point at = {centre.x + side * ((column + 0.5) / across - 0.5),
                                    centre.y + side * ((row + 0.5) / across - 0.5)};
            const double value = cairn_raster_at(&layer->raster, at);
            if (isnan(value))
                continue;
            sum += value;
            greatest = fmax(greatest, value);
            known++;
        }
    if (layer->kind == MAP_OCCUPANCY && greatest > layer->occupied_above)
        return greatest;
    return known > 0 ? sum / known : NAN;
}

void map_paint(canvas *on, rectangle area, const map_layer *layer, cairn_box view,
               map_theme theme) {
    const colour_scale scale = colour_scale_of(layer);
    const double wide = (view.x_max - view.x_min) / area.width;
    const double tall = (view.y_max - view.y_min) / area.height;
    for (int y = 0; y < area.height; y++)
        for (int x = 0; x < area.width; x++) {
            const cairn_point at = {view.x_min + (x + 0.5) * wide, view.y_max - (y + 0.5) * tall};
            const double value = layer->scaled ? interpolated(&layer->raster, at)
                                               : summarised(layer, at, fmax(wide, tall));
            const double share =
                (shown_value(layer->kind, value) - scale.low) / (scale.high - scale.low);
            canvas_blend(on, area.x + x, area.y + y, colour_scale_at(&scale, theme, share), 1);
        }
}

map_viewport map_viewport_of(cairn_box ground, int least_width, int width, int height) {
    const double wide = ground.x_max - ground.x_min, tall = ground.y_max - ground.y_min;
    const double scale = fmin(width / wide, height / tall);
    width = (int)lrint(fmax(wide * scale, least_width));
    height = (int)lrint(fmax(tall * scale, height / 3.0));
    const double dx = (width / scale - wide) / 2, dy = (height / scale - tall) / 2;
    return (map_viewport){
        {ground.x_min - dx, ground.y_min - dy, ground.x_max + dx, ground.y_max + dy},
        scale,
        width,
        height};
}

double map_viewport_bar(const map_viewport *self) {
    return rounded_up((self->view.x_max - self->view.x_min) / 12);
}
