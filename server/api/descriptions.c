/* Sessions and rovers. The path says which of the two a call is about. */
#include "server/api/handlers.h"
#include "server/mission/archive/archive.h"
#include "server/mission/commands/commands.h"
#include "server/mission/past/past.h"

static bool turn_back(const call *self, json_t *shown_rover, problem *error) {
    return self->at == CAIRN_NEVER ||
           mission_turn_back(self->api->mission, self->who.session, shown_rover, self->at, error);
}

bool descriptions_list(call *self, problem *error) {
    json_t *items = mission_list(self->api->mission, self->who.session, error);
    bool listed = items != NULL;
    for (size_t i = 0; listed && i < json_array_size(items); i++)
        listed = turn_back(self, json_array_get(items, i), error);
    listed = listed && call_respond_list(self, json_incref(items), NULL, error);
    json_decref(items);
    return listed;
}

bool descriptions_get(call *self, problem *error) {
    if (self->caller.role == ROLE_ROVER)
        json_decref(mission_deliver_commands(self->api->mission, self->who, self->caller.name));
    json_t *shown = mission_show(self->api->mission, self->who, error);
    const bool answered =
        shown && turn_back(self, shown, error) && call_respond(self, json_incref(shown), error);
    json_decref(shown);
    return answered;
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

bool descriptions_copy(call *self, problem *error) {
    char name[NAME_SIZE];
    json_t *given = call_json_body(self, error);
    json_t *shown =
        given && mission_copy_session(self->api->mission, self->who.session, given, name, error)
            ? mission_show(self->api->mission, (address){name, NULL}, error)
            : NULL;
    json_decref(given);
    if (shown)
        self->response->status = 201;
    return shown && call_respond(self, shown, error);
}

bool descriptions_timeline(call *self, problem *error) {
    json_t *shown = mission_timeline(self->api->mission, self->who.session, error);
    return shown && call_respond(self, shown, error);
}
