/* Rescues: following them, and ruling on them. */
#include "server/mission/rescue/rescues.h"
#include "server/api/handlers.h"
#include "server/base/schema.h"

bool rescues_list(call *self, problem *error) {
    id_page page;
    return call_query_page(self, &page, error) &&
           call_respond_page(
               self, mission_list_rescues(self->api->mission, self->who.session, &page, error),
               &page, error);
}

/* New JSON: the rescue that the path names. */
static json_t *find(const call *self, int64_t *id, problem *error) {
    if (!call_id(self, "rescue", id, error))
        return NULL;
    json_t *items = mission_list_rescues(self->api->mission, self->who.session,
                                         &(id_page){*id + 1, 1, 0}, error);
    json_t *first = json_array_get(items, 0);
    const bool found = items && (json_integer_value(json_object_get(first, "id")) == *id ||
                                 rescue_refuse_unknown(*id, error));
    json_t *shown = found ? json_incref(first) : NULL;
    json_decref(items);
    return shown;
}

bool rescues_get(call *self, problem *error) {
    int64_t id;
    json_t *shown = find(self, &id, error);
    return shown && call_respond(self, shown, error);
}

static bool rule(call *self, ruling_kind kind, const schema_member *members, problem *error) {
    ruling given = {.kind = kind, .by = self->caller.name};
    json_t *before = find(self, &given.rescue, error);
    const bool exists = before != NULL;
    json_decref(before);
    return exists && call_read_body(self, members, &given, error) &&
           mission_rule_on_rescue(self->api->mission, self->who.session, &given, error) &&
           rescues_get(self, error);
}

static const schema_member with_rescuer[] = {{SCHEMA_FIELD(ruling, rescuer, SCHEMA_NAME)}, {0}};
static const schema_member with_comment[] = {
    {SCHEMA_FIELD(ruling, comment, SCHEMA_TEXT), .high = COMMENT_LIMIT}, {0}};

bool rescues_approve(call *self, problem *error) {
    return rule(self, RULING_APPROVE, with_rescuer, error);
}

bool rescues_cancel(call *self, problem *error) {
    return rule(self, RULING_CANCEL, with_comment, error);
}

bool rescues_release(call *self, problem *error) {
    return rule(self, RULING_RELEASE, with_comment, error);
}
