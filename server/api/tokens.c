/* Issuing, listing and revoking tokens. */
#include <inttypes.h>

#include "server/api/handlers.h"
#include "server/base/json.h"
#include "server/base/schema.h"

/* `secret` is NULL but when it is issued. */
static json_t *token_json(const token *shown, const char *secret) {
    return json_pack("{s:I, s:s, s:s, s:s*, s:s*, s:o, s:s*}", "id", (json_int_t)shown->id, "name",
                     shown->name, "role", role_names[shown->role], "session",
                     *shown->session ? shown->session : NULL, "rover",
                     *shown->rover ? shown->rover : NULL, "created_at",
                     json_time(shown->created_at), "token", secret);
}

static bool list_tokens(database *db, void *context, problem *error) {
    buffer found = {0};
    tokens_list(db, &found);
    for (size_t i = 0; i < BUFFER_COUNT(token, &found); i++)
        found.failed |= json_array_append_new(
                            context, token_json(&BUFFER_ITEMS(const token, &found)[i], NULL)) != 0;
    const bool listed = buffer_ok(&found, error);
    buffer_release(&found);
    return listed;
}

bool tokens_get(call *self, problem *error) {
    json_t *items = json_array();
    if (items && store_read(self->api->storage, list_tokens, items, error))
        return call_respond_list(self, items, NULL, error);
    json_decref(items);
    return items ? false : problem_out_of_memory(error);
}

static bool check_grant(const token *wanted, problem *error) {
    if (!*wanted->name)
        return problem_in_member(error, "name", "", "must not be empty");
    const bool for_rover = wanted->role == ROLE_ROVER;
    if (for_rover == (*wanted->session != 0) && for_rover == (*wanted->rover != 0))
        return true;
    return problem_in_member(error, for_rover == (*wanted->session != 0) ? "rover" : "session", "",
                             for_rover ? "is required for the role \"rover\""
                                       : "is only for the role \"rover\"");
}

bool tokens_post(call *self, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(token, name, SCHEMA_TEXT), .high = NAME_LIMIT, .required = true},
        {SCHEMA_FIELD(token, role, SCHEMA_CHOICE), .choices = role_names, .required = true},
        {SCHEMA_FIELD(token, session, SCHEMA_NAME)},
        {SCHEMA_FIELD(token, rover, SCHEMA_NAME)},
        {0}};
    token wanted = {0};
    char secret[SECRET_SIZE];
    if (!call_read_body(self, members, &wanted, error) || !check_grant(&wanted, error) ||
        !gate_issue(&self->api->gate, &wanted, secret, error))
        return false;
    self->response->status = 201;
    return call_respond(self, token_json(&wanted, secret), error);
}

static bool revoke_token(database *db, void *context, problem *error) {
    const int64_t *id = context;
    return tokens_revoke(db, *id) ||
           problem_set(error, PROBLEM_NOT_FOUND, "there is no token %" PRId64, *id);
}

bool tokens_delete(call *self, problem *error) {
    int64_t id;
    return call_id(self, "token", &id, error) &&
           store_write(self->api->storage, revoke_token, &id, error) && call_respond_nothing(self);
}
