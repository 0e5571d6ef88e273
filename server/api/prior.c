/* A session's prior map. */
#include "server/api/handlers.h"
#include "server/http/multipart.h"

enum { FILE_COUNT = 2 };

static bool find_files(const http_request *request, ros_map_files *files, problem *error) {
    buffer parts = {0};
    bool found = multipart_split(http_header(request, "Content-Type"), request->body,
                                 FILE_COUNT + 1, &parts, error);
    if (found && BUFFER_COUNT(span, &parts) != FILE_COUNT)
        found = problem_set(error, PROBLEM_INVALID,
                            "the form must have two parts: the map's YAML and its image");
    else if (found)
        found = ros_map_sort_files(BUFFER_ITEMS(span, &parts)[0], BUFFER_ITEMS(span, &parts)[1],
                                   files, error);
    buffer_release(&parts);
    return found;
}

bool prior_get(call *self, problem *error) {
    json_t *shown = mission_show_prior(self->api->mission, self->who.session, error);
    return shown && call_respond(self, shown, error);
}

bool prior_put(call *self, problem *error) {
    ros_map_files files = {0};
    bool created;
    if (!find_files(self->request, &files, error))
        return false;
    json_t *shown = mission_put_prior(self->api->mission, self->who.session, files,
                                      self->caller.name, &created, error);
    if (!shown)
        return false;
    self->response->status = created ? 201 : 200;
    return call_respond(self, shown, error);
}

bool prior_delete(call *self, problem *error) {
    return mission_remove_prior(self->api->mission, self->who.session, error) &&
           call_respond_nothing(self);
}
