/* A session out, as one file. */
#include "server/api/handlers.h"
#include "server/mission/archive/archive.h"

static bool next_part(void *state, buffer *out, bool *more, problem *error) {
    return packer_next(state, out, more, error);
}

static void close_packer(void *state) {
    packer_close(state);
}

bool archive_get(call *self, problem *error) {
    packer *packing = packer_open(self->api->mission, self->who.session, error);
    if (!packing)
        return false;
    self->response->stream = (http_stream){next_part, close_packer, packing};
    http_add_header(self->response, "Content-Type", "application/zip");
    http_add_header(self->response, "Content-Disposition", "attachment; filename=\"%s.cairn.zip\"",
                    self->who.session);
    return true;
}
