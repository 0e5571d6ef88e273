/* An analysis's map layers and fields. */
#include <inttypes.h>

#include "server/base/json.h"
#include "server/formats/map_picture.h"
#include "server/mission/estimators/occupancy.h"
#include "server/report/page.h"

static bool write_format(const findings *self, const map_layer *layer, const map_format *format,
                         problem *error) {
    result_file file = result_file_start(self->asked->folder, layer->name, format->extension);
    for (size_t row = 0; row < layer->raster.height;)
        format->write(&file.pending, layer, &row);
    return result_file_finish(&file, true, error);
}

static bool write_formats(const findings *self, const map_layer *layer, problem *error) {
    return write_format(self, layer, &map_figure, error) &&
           write_format(self, layer, map_format_find("tif"), error) &&
           (layer->kind != MAP_OCCUPANCY ||
            (write_format(self, layer, map_format_find("pgm"), error) &&
             write_format(self, layer, map_format_find("yaml"), error)));
}

static bool draw(const findings *self, const char *name, map_layer *layer, problem *error) {
    self->asked->tell(name);
    return mission_draw(self->asked->mission, self->asked->who.session, name, CAIRN_NEVER, layer,
                        error);
}

static bool has_content(const map_layer *layer) {
    const cairn_box known = map_known_bounds(layer);
    return known.x_min < known.x_max;
}

static void warn_of_left_off(const findings *self, const map_layer *layer) {
    if (layer->readings_left_off > 0)
        json_array_append_new(self->asked->warnings,
                              json_sprintf("%" PRIu64 " readings are left off the map %s",
                                           layer->readings_left_off, layer->name));
}

static bool is_same(const cairn_raster *a, const cairn_raster *b) {
    return a->width == b->width && a->height == b->height &&
           memcmp(a->values, b->values, a->width * a->height * sizeof *a->values) == 0;
}

/* Without sonar the layers for comparison equal the first, and the report leaves them out. */
static bool write_companion(findings *self, const char *name, const map_layer *first,
                            problem *error) {
    map_layer layer;
    bool written = draw(self, name, &layer, error);
    if (written && has_content(&layer)) {
        written = write_formats(self, &layer, error);
        if (!is_same(&layer.raster, &first->raster))
            page_write_map(&self->maps, self, &layer,
                           layer.kind == MAP_ENTROPY ? MAP_WIDE : MAP_HALF);
    }
    cairn_raster_release(&layer.raster);
    return written;
}

static bool write_occupancy(findings *self, problem *error) {
    map_layer first;
    bool written = draw(self, occupancy_layers->name, &first, error);
    warn_of_left_off(self, &first);
    if (written && has_content(&first)) {
        written = write_formats(self, &first, error);
        page_write_map(&self->maps, self, &first, MAP_WIDE);
        for (const layer_info *next = occupancy_layers + 1; written && next->name; next++)
            written = write_companion(self, next->name, &first, error);
    }
    cairn_raster_release(&first.raster);
    return written;
}

/* The variance's name may be another field's, whose layer it then is. */
static bool write_field_layer(findings *self, const char *field, map_kind kind, problem *error) {
    char name[LAYER_NAME_SIZE];
    text_format(name, sizeof name, "field-%s%s", field, kind == MAP_VARIANCE ? "-variance" : "");
    map_layer layer;
    bool written = draw(self, name, &layer, error);
    if (written && layer.kind == kind && has_content(&layer)) {
        written = write_formats(self, &layer, error);
        page_write_map(&self->fields, self, &layer, MAP_HALF);
    }
    if (written && kind == MAP_FIELD)
        warn_of_left_off(self, &layer);
    cairn_raster_release(&layer.raster);
    return written;
}

/* Returns it as new JSON too. */
static json_t *write_posterior(const findings *self, const char *field, problem *error) {
    const analysis_request *asked = self->asked;
    char stem[LAYER_NAME_SIZE];
    text_format(stem, sizeof stem, "field-%s", field);
    result_file file = result_file_start(asked->folder, stem, "posterior.json");
    json_t *posterior = mission_write_field(asked->mission, asked->who.session, field, CAIRN_NEVER,
                                            NULL, &file.pending, error)
                            ? json_read_object(buffer_span(&file.pending), error)
                            : NULL;
    if (result_file_finish(&file, posterior != NULL, error))
        return posterior;
    json_decref(posterior);
    return NULL;
}

static bool write_field(findings *self, const char *field, problem *error) {
    json_t *posterior = write_posterior(self, field, error);
    if (!posterior && error->kind == PROBLEM_NOT_FOUND) {
        json_array_append_new(self->asked->warnings,
                              json_sprintf("no sample of the field \"%s\" could be used", field));
        return true;
    }
    const bool written = posterior && write_field_layer(self, field, MAP_FIELD, error) &&
                         write_field_layer(self, field, MAP_VARIANCE, error);
    if (written)
        page_write_posterior(&self->fields, posterior);
    json_decref(posterior);
    return written;
}

bool findings_write_maps(findings *self, problem *error) {
    bool written = write_occupancy(self, error);
    for (size_t i = 0; written && i < BUFFER_COUNT(channel, &self->channels); i++) {
        const channel *next = &BUFFER_ITEMS(const channel, &self->channels)[i];
        written = next->member != MEMBER_FIELDS || write_field(self, next->name, error);
    }
    return written && buffer_ok(&self->maps, error) && buffer_ok(&self->fields, error);
}
