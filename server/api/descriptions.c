/* Sessions and rovers. The path says which of the two a call is about. */
#include "server/api/handlers.h"
#include "server/mission/commands/commands.h"

bool descriptions_list(call *self, problem *error) {
    return call_respond_list(self, mission_list(self->api->mission, self->who.session, error), NULL,
                             error);
}

bool descriptions_get(call *self, problem *error) {
    if (self->caller.role == ROLE_ROVER)
        json_decref(mission_deliver_commands(self->api->mission, self->who, self->caller.name));
    json_t *shown = mission_show(self->api->mission, self->who, error);
    return shown && call_respond(self, shown, error);
}

bool descriptions_put(call *self, problem *error) {
    json_t *description = call_json_body(self, error);
    if (!description)
        return false;
    bool created;
    const bool described =
        mission_describe(self->api->mission, self->who, description, &created, error);
    json_decref(description);
    if (described && created)
        self->response->status = 201;
    return described && call_settle(self, NULL, error) && descriptions_get(self, error);
}

bool descriptions_delete(call *self, problem *error) {
    return mission_remove(self->api->mission, self->who, error) && call_respond_nothing(self);
}
