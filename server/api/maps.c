/* Map layers, in each format. */
#include <inttypes.h>
#include <stdlib.h>

#include "server/api/handlers.h"

typedef struct {
    const call *asked;
    const map_format *format;
    bool drawn;
    map_layer layer;
    size_t row;
} download;

static void close_download(void *state) {
    download *self = state;
    cairn_raster_release(&self->layer.raster);
    free(self);
}

static const map_format *find_format(const char *extension, problem *error) {
    const map_format *found = map_format_find(extension);
    if (found)
        return found;
    buffer known = {0};
    for (const map_format *format = map_formats; format->extension; format++)
        buffer_list_add(&known, format->extension);
    problem_set(error, PROBLEM_NOT_FOUND, "there is no map format \"%s\"; use %s", extension,
                buffer_text(&known));
    buffer_release(&known);
    return NULL;
}

/* A picture cannot say where it lies, so the headers do. */
static void add_headers(http_response *response, const download *sent) {
    const cairn_raster *raster = &sent->layer.raster;
    http_add_header(response, "Content-Type", "%s", sent->format->media_type);
    http_add_header(response, "Content-Disposition", "inline; filename=\"%s.%s\"", sent->layer.name,
                    sent->format->extension);
    http_add_header(response, "Cairn-Map-Origin", "%.15g, %.15g", raster->origin.x,
                    raster->origin.y);
    http_add_header(response, "Cairn-Map-Resolution", "%.15g", raster->resolution);
    http_add_header(response, "Cairn-Map-Prior", "%.6g", sent->layer.prior);
    if (sent->layer.scaled)
        http_add_header(response, "Cairn-Map-Range", "%.9g, %.9g", sent->layer.low,
                        sent->layer.high);
    http_add_header(response, "Cairn-Readings", "%" PRIu64, sent->layer.readings);
    http_add_header(response, "Cairn-Readings-Left-Off", "%" PRIu64, sent->layer.readings_left_off);
}

static bool draw(download *self, problem *error) {
    const call *asked = self->asked;
    self->drawn = mission_draw(asked->api->mission, asked->who.session,
                               call_parameter(asked, "layer"), asked->at, &self->layer, error);
    if (self->drawn)
        add_headers(asked->response, self);
    return self->drawn;
}

static bool next_part(void *state, buffer *out, bool *more, problem *error) {
    download *self = state;
    if (!self->drawn && !draw(self, error))
        return false;
    self->format->write(out, &self->layer, &self->row);
    *more = self->row < self->layer.raster.height;
    return buffer_ok(out, error);
}

bool maps_get(call *self, problem *error) {
    const map_format *format = find_format(call_parameter(self, "format"), error);
    bool legend = false;
    if (!format || !call_query_flag(self, "legend", &legend, error))
        return false;
    if (legend && strcmp(format->extension, map_figure.extension) != 0)
        return problem_in_member(error, "legend", "", "is only for the format png");
    download *sent = calloc(1, sizeof *sent);
    if (!sent)
        return problem_out_of_memory(error);
    sent->asked = self;
    sent->format = legend ? &map_figure : format;
    self->response->stream = (http_stream){next_part, close_download, sent};
    return true;
}
