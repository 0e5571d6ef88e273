/* A field's hyperparameter posterior, and its history. */
#include "server/api/handlers.h"

bool fields_get(call *self, problem *error) {
    if (!mission_write_field(self->api->mission, self->who.session, call_parameter(self, "name"),
                             NULL, &self->response->body, error))
        return false;
    http_add_header(self->response, "Content-Type", "application/json");
    return true;
}

bool fields_get_history(call *self, problem *error) {
    table_format format;
    if (!call_table_format(self, &format, error) ||
        !mission_write_field(self->api->mission, self->who.session, call_parameter(self, "name"),
                             &format, &self->response->body, error))
        return false;
    http_add_header(self->response, "Content-Type", "%s", table_media_type(format));
    return true;
}
