/* Files in: logs and archives, of any size. */
#include "server/api/handlers.h"

static bool respond(call *self, unsigned status, json_t *shown, problem *error) {
    if (shown)
        self->response->status = status;
    return shown && call_respond(self, shown, error);
}

bool uploads_post(call *self, problem *error) {
    const char *name = http_query(self->request, "name");
    return respond(
        self, 201,
        uploads_add(self->api->uploads, self->request->body_path, name ? name : "", error), error);
}

bool uploads_get(call *self, problem *error) {
    int64_t id;
    return call_id(self, "upload", &id, error) &&
           respond(self, 200, uploads_show(self->api->uploads, id, error), error);
}

bool uploads_post_import(call *self, problem *error) {
    int64_t id;
    json_t *given = call_id(self, "upload", &id, error) ? call_json_body(self, error) : NULL;
    json_t *shown = given ? uploads_import(self->api->uploads, id, given, error) : NULL;
    json_decref(given);
    return respond(self, 202, shown, error);
}

bool uploads_delete(call *self, problem *error) {
    int64_t id;
    return call_id(self, "upload", &id, error) && uploads_remove(self->api->uploads, id, error) &&
           call_respond_nothing(self);
}
