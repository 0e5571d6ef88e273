/* A field's hyperparameter posterior, and its history. Each is a stream of one part, so that its
 * solve runs at a low priority. */
#include "server/api/handlers.h"

/* `format` is NULL for the posterior. */
static bool write_field(const call *self, const table_format *format, buffer *out, problem *error) {
    if (!mission_write_field(self->api->mission, self->who.session, call_parameter(self, "name"),
                             self->at, format, out, error))
        return false;
    http_add_header(self->response, "Content-Type", "%s",
                    format ? table_media_type(*format) : "application/json");
    return true;
}

static bool write_posterior(void *asked, buffer *out, bool *more, problem *error) {
    *more = false;
    return write_field(asked, NULL, out, error);
}

static bool write_history(void *asked, buffer *out, bool *more, problem *error) {
    table_format format;
    *more = false;
    return call_table_format(asked, &format, error) && write_field(asked, &format, out, error);
}

bool fields_get(call *self, problem *error) {
    (void)error;
    self->response->stream = (http_stream){.next = write_posterior, .state = self};
    return true;
}

bool fields_get_history(call *self, problem *error) {
    (void)error;
    self->response->stream = (http_stream){.next = write_history, .state = self};
    return true;
}
