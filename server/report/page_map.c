/* A map in the report, as SVG: a picture of the layer for each theme, under the track. */
#include "server/formats/map_picture.h"
#include "server/formats/ticks.h"
#include "server/report/html.h"
#include "server/report/page.h"

enum { LEFT = 56, TOP = 8, RIGHT = 16, BOTTOM = 46, RAMP_STOPS = 40 }; /* pixels */

static const char *const theme_names[THEME_COUNT] = {"light", "dark"};

typedef struct {
    buffer *out;
    const findings *found;
    const map_layer *layer;
    const track_sketch *track;
    cairn_box known;
    map_viewport port;
} drawing;

static cairn_point on_plot(const drawing *self, cairn_point point) {
    return (cairn_point){(point.x - self->port.view.x_min) * self->port.scale,
                         (self->port.view.y_max - point.y) * self->port.scale};
}

static double extent_of(cairn_box box) {
    return fmax(box.x_max - box.x_min, box.y_max - box.y_min);
}

/* With the whole track, unless the layer would then be a speck. */
static cairn_box ground_of(const drawing *self) {
    cairn_box ground = self->known;
    if (self->track->count > 0) {
        const cairn_box both = cairn_box_union(ground, self->track->bounds);
        if (!self->layer || extent_of(both) < 4 * extent_of(ground))
            ground = both;
    }
    const double margin =
        self->layer && self->layer->scaled ? 0 : fmax(extent_of(ground) / 25, 0.25);
    return (cairn_box){ground.x_min - margin, ground.y_min - margin, ground.x_max + margin,
                       ground.y_max + margin};
}

static void write_picture(const drawing *self, map_theme theme) {
    const map_layer *layer = self->layer;
    const cairn_box known = self->known;
    const double wide = known.x_max - known.x_min, tall = known.y_max - known.y_min;
    const double cell = layer->raster.resolution * self->port.scale;
    const double density = fmin(1 / layer->raster.resolution, self->port.scale);
    const rectangle area = {0, 0, (int)fmax(round(wide * density), 1),
                            (int)fmax(round(tall * density), 1)};
    canvas picture = canvas_create(area.width, area.height, 0);
    map_paint(&picture, area, layer, known, theme);
    buffer png = {0};
    canvas_finish(&picture, &png);
    const cairn_point corner = on_plot(self, (cairn_point){known.x_min, known.y_max});
    buffer_printf(self->out,
                  "<image class='%s%s' x='%.2f' y='%.2f' width='%.2f' height='%.2f' "
                  "preserveAspectRatio='none' href='",
                  theme_names[theme], !layer->scaled && cell >= 2 ? " cells" : "", corner.x,
                  corner.y, wide * self->port.scale, tall * self->port.scale);
    html_png_uri(self->out, buffer_span(&png));
    buffer_print(self->out, "'/>\n");
    self->out->failed |= png.failed;
    buffer_release(&png);
}

static void write_axes(const drawing *self) {
    const map_viewport *port = &self->port;
    const ticks across = ticks_between(port->view.x_min, port->view.x_max, port->width / 60.0);
    const ticks up = ticks_between(port->view.y_min, port->view.y_max, port->height / 60.0);
    char label[TICK_LABEL_SIZE];
    for (int i = 0; i < across.count; i++) {
        const double x = on_plot(self, (cairn_point){ticks_label(across, i, label), 0}).x;
        buffer_printf(self->out,
                      "<path class='grid' d='M%.1f 0v%d'/><text x='%.1f' y='%d'>%s</text>", x,
                      port->height, x, port->height + 17, label);
    }
    for (int i = 0; i < up.count; i++) {
        const double y = on_plot(self, (cairn_point){0, ticks_label(up, i, label)}).y;
        buffer_printf(
            self->out,
            "<path class='grid' d='M0 %.1fh%d'/><text class='end' x='-7' y='%.1f'>%s</text>", y,
            port->width, y + 4, label);
    }
    const double metres = map_viewport_bar(port), length = metres * port->scale;
    buffer_printf(self->out,
                  "<text x='%d' y='%d'>x (m)</text>"
                  "<text transform='translate(%d %d) rotate(-90)'>y (m)</text>"
                  "<path class='bar' d='M0 %dh%.1f'/>"
                  "<text class='start' x='%.1f' y='%d'>%.9g m</text>\n",
                  port->width / 2, port->height + 38, 12 - LEFT, port->height / 2,
                  port->height + 34, length, length + 7, port->height + 38, metres);
}

static void write_track(const drawing *self) {
    const cairn_point *points = BUFFER_ITEMS(const cairn_point, &self->track->points);
    const size_t count = BUFFER_COUNT(cairn_point, &self->track->points);
    if (count == 0)
        return;
    const cairn_point start = on_plot(self, points[0]), end = on_plot(self, points[count - 1]);
    cairn_point pen = start;
    buffer_printf(self->out, "<path class='track' d='M%.1f %.1f", pen.x, pen.y);
    for (size_t i = 1; i < count; i++) {
        const cairn_point next = on_plot(self, points[i]);
        if (cairn_distance(pen, next) < 1 && i + 1 < count)
            continue;
        pen = next;
        buffer_printf(self->out, " %.1f %.1f", pen.x, pen.y);
    }
    buffer_printf(self->out,
                  "'/>\n<circle class='first' cx='%.1f' cy='%.1f' r='5'/>"
                  "<circle class='last' cx='%.1f' cy='%.1f' r='4.5'/>\n",
                  start.x, start.y, end.x, end.y);
}

static void write_alerts(const drawing *self, bool grave) {
    const buffer *places = &self->track->places;
    for (size_t i = 0; i < BUFFER_COUNT(cairn_point, places) && i < ALERTS_SHOWN; i++) {
        if (findings_alert_is_grave(self->found, i) != grave)
            continue;
        const json_t *shown = json_array_get(self->found->alerts, i);
        const cairn_point at = on_plot(self, BUFFER_ITEMS(const cairn_point, places)[i]);
        buffer_printf(self->out,
                      "<g class='pin %s' transform='translate(%.1f %.1f)'><title>%s</title>"
                      "<circle r='9'/><text y='3.6'>%zu</text></g>\n",
                      member_text(shown, "severity"), at.x, at.y, member_text(shown, "kind"),
                      i + 1);
    }
}

static void write_ramp(buffer *out, const map_layer *layer) {
    const colour_scale scale = colour_scale_of(layer);
    buffer_printf(out, "<div class='scale'>%s<div class='ramp'>", scale.caption);
    for (map_theme theme = 0; theme < THEME_COUNT; theme++) {
        buffer_printf(out, "<div class='%s' style='background:linear-gradient(90deg",
                      theme_names[theme]);
        for (int i = 0; i <= RAMP_STOPS; i++)
            buffer_printf(out, ",#%06x", colour_scale_at(&scale, theme, (double)i / RAMP_STOPS));
        buffer_print(out, ")'></div>");
    }
    const ticks values = ticks_between(scale.low, scale.high, 5);
    for (int i = 0; i < values.count; i++) {
        char label[TICK_LABEL_SIZE];
        const double share = (ticks_label(values, i, label) - scale.low) / (scale.high - scale.low);
        buffer_printf(out, "<span style='left:%.1f%%'>%s</span>", 100 * share, label);
    }
    buffer_print(out, "</div></div>");
}

static void write_legend(const drawing *self) {
    buffer_print(self->out, "<div class='legend'>");
    if (self->layer)
        write_ramp(self->out, self->layer);
    if (self->track->count > 0)
        buffer_printf(self->out,
                      "<ul><li><i class='line'></i>Track<li><i class='first'></i>Start"
                      "<li><i class='last'></i>End%s</ul>",
                      self->track->places.size > 0 ? "<li><i class='alert'></i>Alert" : "");
    buffer_print(self->out, "</div>");
}

static void write_caption(buffer *out, const map_layer *layer) {
    buffer_print(out, "<figcaption><h3>");
    html_text(out, layer->title);
    buffer_print(out, "</h3><span class='note'>");
    html_count(out, layer->readings);
    buffer_printf(out, " %s%s · %g m cells</span></figcaption>\n",
                  layer->scaled ? "sample" : "reading", layer->readings == 1 ? "" : "s",
                  layer->raster.resolution);
}

/* A layer is shown with the track that it was made from. Those that only compare are bare. */
static const track_sketch *track_for(const findings *found, const map_layer *layer, map_size size) {
    static const track_sketch none;
    if (!layer || layer->scaled)
        return &found->tracks[TRACK_TRAJECTORY];
    return layer->kind == MAP_OCCUPANCY && size == MAP_WIDE ? &found->tracks[TRACK_ODOMETRY]
                                                            : &none;
}

void page_write_map(buffer *out, const findings *found, const map_layer *layer, map_size size) {
    drawing self = {.out = out,
                    .found = found,
                    .layer = layer,
                    .track = track_for(found, layer, size),
                    .known = layer ? map_known_bounds(layer) : cairn_box_nowhere()};
    const int width = (size == MAP_WIDE ? 958 : 450) - LEFT - RIGHT;
    const bool foremost = size == MAP_WIDE && !(layer && layer->kind == MAP_ENTROPY);
    self.port = map_viewport_of(ground_of(&self), width, width, foremost ? 660 : 500);
    buffer_printf(out, "<figure class='card%s'>", size == MAP_WIDE ? " wide" : "");
    if (layer)
        write_caption(out, layer);
    buffer_printf(out,
                  "<svg class='plot' role='img' aria-label='%s' viewBox='%d %d %d %d'>"
                  "<rect class='ground%s' width='%d' height='%d'/>\n",
                  layer ? layer->name : "track", -LEFT, -TOP, LEFT + width + RIGHT,
                  TOP + self.port.height + BOTTOM,
                  !layer                       ? " bare"
                  : layer->kind == MAP_ENTROPY ? " uncertain"
                                               : "",
                  width, self.port.height);
    for (map_theme theme = 0; layer && theme < THEME_COUNT; theme++)
        write_picture(&self, theme);
    write_axes(&self);
    buffer_printf(out, "<svg width='%d' height='%d'>", width, self.port.height);
    write_track(&self);
    write_alerts(&self, false);
    write_alerts(&self, true);
    buffer_print(out, "</svg></svg>\n");
    write_legend(&self);
    buffer_print(out, "</figure>\n");
}
