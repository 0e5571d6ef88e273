/* A map layer as a figure for a paper or a slide. */
#include <inttypes.h>

#include "server/formats/lettering.h"
#include "server/formats/map_picture.h"
#include "server/formats/ticks.h"

enum { PAPER = 0xffffff, INK = 0x1b2430, MUTED = 0x5a6675, EDGE = 0xb4bdc8 };

/* In pixels. */
enum {
    PLOT_WIDTH = 1200,
    PLOT_HEIGHT = 1050,
    LEAST_WIDTH = 600,
    MARGIN = 36,
    HEAD = 124,
    FOOT = 116,
    TEXT = 14,
    TICK = 6,
    GAP = 14,
    BAR = 24,
};

typedef struct {
    const map_layer *layer;
    colour_scale scale;
    map_viewport port;
    ticks across, up, values;
    rectangle plot, bar;
    canvas on;
} figure;

static int widest_label(ticks along) {
    double widest = 0;
    for (int i = 0; i < along.count; i++) {
        char label[TICK_LABEL_SIZE];
        ticks_label(along, i, label);
        widest = fmax(widest, lettering_width(TEXT, label));
    }
    return (int)widest;
}

static cairn_box ground_of(const map_layer *layer) {
    const cairn_box known = map_known_bounds(layer);
    if (layer->scaled || known.x_min > known.x_max)
        return cairn_raster_bounds(&layer->raster);
    const double margin = fmax(known.x_max - known.x_min, known.y_max - known.y_min) / 30;
    return (cairn_box){known.x_min - margin, known.y_min - margin, known.x_max + margin,
                       known.y_max + margin};
}

static figure laid_out(const map_layer *layer) {
    figure self = {.layer = layer,
                   .scale = colour_scale_of(layer),
                   .port = map_viewport_of(ground_of(layer), LEAST_WIDTH, PLOT_WIDTH, PLOT_HEIGHT)};
    const cairn_box view = self.port.view;
    self.across = ticks_between(view.x_min, view.x_max, self.port.width / 110.0);
    self.up = ticks_between(view.y_min, view.y_max, self.port.height / 110.0);
    self.values = ticks_between(self.scale.low, self.scale.high, 8);
    self.plot = (rectangle){MARGIN + TEXT + 3 * GAP + widest_label(self.up), HEAD, self.port.width,
                            self.port.height};
    self.bar = (rectangle){self.plot.x + self.plot.width + MARGIN, HEAD, BAR, self.plot.height};
    const int width = self.bar.x + BAR + widest_label(self.values) + 3 * GAP + TEXT + MARGIN;
    self.on = canvas_create(width, HEAD + self.plot.height + FOOT, PAPER);
    return self;
}

/* Smaller if it would not fit. */
static void draw_heading(figure *self, lettering style, int y, const char *text) {
    const double room = self->on.width - self->plot.x - MARGIN;
    style.size *= fmin(1, room / lettering_width(style.size, text));
    lettering_draw(&self->on, style, self->plot.x, y, text);
}

static void draw_title(figure *self) {
    const map_layer *layer = self->layer;
    char origin[64] = "", facts[256];
    if (layer->frame.placed)
        map_frame_describe(&layer->frame, origin, sizeof origin);
    text_format(facts, sizeof facts, "Session %s.  %" PRIu64 " %s%s, in cells of %g m.%s%s",
                layer->frame.session, layer->readings, layer->scaled ? "sample" : "reading",
                layer->readings == 1 ? "" : "s", layer->raster.resolution,
                *origin ? "  Origin " : "", origin);
    draw_heading(self, (lettering){.size = 24, .ink = INK}, MARGIN + 24, layer->title);
    draw_heading(self, (lettering){.size = TEXT, .ink = MUTED}, HEAD - 28, facts);
}

static void draw_axes(figure *self) {
    const rectangle plot = self->plot;
    const int bottom = plot.y + plot.height;
    const bool placed = self->layer->frame.placed;
    char label[TICK_LABEL_SIZE];
    for (int i = 0; i < self->across.count; i++) {
        const double metres = ticks_label(self->across, i, label) - self->port.view.x_min;
        const int x = plot.x + (int)(metres * self->port.scale);
        canvas_fill(&self->on, (rectangle){x, plot.y, 1, plot.height}, INK, 0.07);
        canvas_fill(&self->on, (rectangle){x, bottom, 1, TICK}, MUTED, 1);
        lettering_draw(&self->on, (lettering){TEXT, MUTED, 0.5, false}, x, bottom + GAP + TEXT,
                       label);
    }
    for (int i = 0; i < self->up.count; i++) {
        const double metres = self->port.view.y_max - ticks_label(self->up, i, label);
        const int y = plot.y + (int)(metres * self->port.scale);
        canvas_fill(&self->on, (rectangle){plot.x, y, plot.width, 1}, INK, 0.07);
        canvas_fill(&self->on, (rectangle){plot.x - TICK, y, TICK, 1}, MUTED, 1);
        lettering_draw(&self->on, (lettering){TEXT, MUTED, 1, false}, plot.x - GAP, y + TEXT / 2.0,
                       label);
    }
    canvas_outline(&self->on, plot, EDGE);
    lettering_draw(&self->on, (lettering){TEXT, INK, 0.5, false}, plot.x + plot.width / 2.0,
                   self->on.height - MARGIN - 6, placed ? "x, east (m)" : "x (m)");
    lettering_draw(&self->on, (lettering){TEXT, INK, 0.5, true}, MARGIN + TEXT,
                   plot.y + plot.height / 2.0, placed ? "y, north (m)" : "y (m)");
}

static void draw_colour_scale(figure *self) {
    const rectangle bar = self->bar;
    const colour_scale *scale = &self->scale;
    for (int y = 0; y < bar.height; y++)
        canvas_fill(&self->on, (rectangle){bar.x, bar.y + y, bar.width, 1},
                    colour_scale_at(scale, THEME_LIGHT, 1 - (y + 0.5) / bar.height), 1);
    canvas_outline(&self->on, bar, EDGE);
    for (int i = 0; i < self->values.count; i++) {
        char label[TICK_LABEL_SIZE];
        const double down =
            (scale->high - ticks_label(self->values, i, label)) / (scale->high - scale->low);
        const int y = bar.y - 1 + (int)lrint(down * (bar.height + 1));
        canvas_fill(&self->on, (rectangle){bar.x + BAR, y, TICK, 1}, MUTED, 1);
        lettering_draw(&self->on, (lettering){TEXT, MUTED, 0, false}, bar.x + BAR + GAP,
                       y + TEXT / 2.0, label);
    }
    lettering_draw(&self->on, (lettering){TEXT, INK, 0.5, true}, self->on.width - MARGIN,
                   bar.y + bar.height / 2.0, scale->caption);
}

/* Below the map, so that it hides nothing. */
static void draw_scale_bar(figure *self) {
    const double metres = map_viewport_bar(&self->port);
    const int length = (int)lrint(metres * self->port.scale);
    const int x = self->plot.x, y = self->on.height - MARGIN - 6;
    char label[TICK_LABEL_SIZE];
    text_format(label, sizeof label, "%.9g m", metres);
    canvas_fill(&self->on, (rectangle){x, y - 9, length, 5}, INK, 1);
    lettering_draw(&self->on, (lettering){TEXT, INK, 0, false}, x + length + GAP, y, label);
}

static void write_figure(buffer *out, const map_layer *layer, size_t *row) {
    figure self = laid_out(layer);
    map_paint(&self.on, self.plot, layer, self.port.view, THEME_LIGHT);
    draw_title(&self);
    draw_axes(&self);
    draw_colour_scale(&self);
    draw_scale_bar(&self);
    canvas_finish(&self.on, out);
    *row = layer->raster.height;
}

const map_format map_figure = {"png", "image/png", write_figure};
