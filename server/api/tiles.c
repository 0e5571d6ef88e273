/* A map layer for a client that has most of it already. */
#include <stdlib.h>

#include "server/api/handlers.h"
#include "server/base/schema.h"
#include "server/formats/map_tiles.h"

/* Twice the tiles of the largest square map, and few enough for the usual limit on a body. */
enum { HELD_LIMIT = 8192 };

typedef struct {
    const call *asked;
    tile_hash held[HELD_LIMIT];
    map_layer layer;
    tile_writer writer; /* It has no layer until that is drawn. */
} update;

static void close_update(void *state) {
    update *self = state;
    cairn_raster_release(&self->layer.raster);
    free(self);
}

static bool read_hash(const json_t *value, const char *path, void *target, problem *error) {
    return tile_hash_parse((span){json_string_value(value), json_string_length(value)}, target) ||
           problem_in_member(error, path, "", "must be a tile's hash: 16 digits of 0-9 and a-f");
}

static bool read_held(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list hashes = {read_hash, sizeof(tile_hash), HELD_LIMIT, false};
    update *self = target;
    return schema_read_list(&hashes, value, path, self->held, &self->writer.held_count, error);
}

static bool draw(update *self, problem *error) {
    const call *asked = self->asked;
    if (!mission_draw(asked->api->mission, asked->who.session, call_parameter(asked, "layer"),
                      asked->at, &self->layer, error))
        return false;
    self->writer.layer = &self->layer;
    self->writer.held = self->held;
    http_add_header(asked->response, "Content-Type", "application/json");
    return true;
}

static bool next_part(void *state, buffer *out, bool *more, problem *error) {
    update *self = state;
    if (!self->writer.layer && !draw(self, error))
        return false;
    *more = tile_writer_next(&self->writer, out);
    return buffer_ok(out, error);
}

bool tiles_post(call *self, problem *error) {
    static const schema_member members[] = {{"have", SCHEMA_CUSTOM, .read = read_held}, {0}};
    update *sent = calloc(1, sizeof *sent);
    if (!sent)
        return problem_out_of_memory(error);
    if (!call_read_body(self, members, sent, error)) {
        free(sent);
        return false;
    }
    sent->asked = self;
    self->response->stream = (http_stream){next_part, close_update, sent};
    return true;
}
