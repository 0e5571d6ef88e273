/* Commands. The path says whether a call is about one rover's, or the whole session's. */
#include "server/mission/commands/commands.h"
#include "server/api/handlers.h"
#include "server/base/schema.h"

bool commands_list(call *self, problem *error) {
    id_page page;
    return call_query_page(self, &page, error) &&
           call_respond_page(self,
                             mission_list_commands(self->api->mission, self->who, &page, error),
                             &page, error);
}

bool commands_get(call *self, problem *error) {
    int64_t id;
    if (!command_id_read(call_parameter(self, "id"), &id, error))
        return false;
    json_t *items =
        mission_list_commands(self->api->mission, self->who, &(id_page){id + 1, 1, 0}, error);
    json_t *wanted = command_id_json(id), *first = json_array_get(items, 0);
    const bool shown =
        items &&
        (json_equal(json_object_get(first, "id"), wanted) || command_refuse_unknown(id, error)) &&
        call_respond(self, json_incref(first), error);
    json_decref(wanted);
    json_decref(items);
    return shown;
}

bool commands_post(call *self, problem *error) {
    json_t *given = call_json_body(self, error);
    json_t *sent =
        given ? mission_send_command(self->api->mission, self->who, given, self->caller.name, error)
              : NULL;
    const bool answered =
        sent && call_settle(self, NULL, error) &&
        (self->who.rover ? call_respond(self, json_incref(json_array_get(sent, 0)), error)
                         : call_respond_list(self, json_incref(sent), NULL, error));
    if (answered)
        self->response->status = 201;
    json_decref(sent);
    json_decref(given);
    return answered;
}

static bool answer(call *self, command_event *given, problem *error) {
    int64_t id;
    memcpy(given->by, self->caller.name, NAME_SIZE);
    return command_id_read(call_parameter(self, "id"), &id, error) &&
           mission_answer_command(self->api->mission, self->who, id, given, error) &&
           call_settle(self, NULL, error) && commands_get(self, error);
}

bool commands_patch(call *self, problem *error) {
    /* In the order of command_status. */
    static const char *const answers[] = {"received", "completed", "failed", NULL};
    static const schema_member members[] = {
        {SCHEMA_FIELD(command_event, status, SCHEMA_CHOICE), .choices = answers, .required = true},
        {SCHEMA_FIELD(command_event, detail, SCHEMA_TEXT), .high = DETAIL_LIMIT},
        {0}};
    command_event given = {0};
    if (!call_read_body(self, members, &given, error))
        return false;
    given.status += COMMAND_RECEIVED;
    return answer(self, &given, error);
}

bool commands_delete(call *self, problem *error) {
    return answer(self, &(command_event){.status = COMMAND_CANCELLED}, error);
}
