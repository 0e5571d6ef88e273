/* A rover's task, and the insides of what guides it. */
#include "server/api/handlers.h"

bool tasks_get(call *self, problem *error) {
    json_t *state = mission_state(self->api->mission, self->who, error);
    const bool shown =
        state && call_respond(self, json_incref(json_object_get(state, "task")), error);
    json_decref(state);
    return shown;
}

bool tasks_put(call *self, problem *error) {
    json_t *given = call_json_body(self, error);
    const bool set =
        given && mission_set_task(self->api->mission, self->who, given, self->caller.name, error);
    json_decref(given);
    return set && call_settle(self, NULL, error) && tasks_get(self, error);
}

bool tasks_get_navigation(call *self, problem *error) {
    json_t *shown = mission_navigation(self->api->mission, self->who, error);
    return shown && call_respond(self, shown, error);
}

bool tasks_get_tracking(call *self, problem *error) {
    json_t *shown = mission_tracking(self->api->mission, self->who, self->at, error);
    return shown && call_respond(self, shown, error);
}

bool tasks_get_route(call *self, problem *error) {
    if (!mission_write_followed_route(self->api->mission, self->who, self->at,
                                      &self->response->body, error))
        return false;
    http_add_header(self->response, "Content-Type", "application/json");
    return true;
}
