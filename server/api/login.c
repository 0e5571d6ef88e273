/* The console's sign-in. */
#include "server/api/handlers.h"
#include "server/base/schema.h"

enum { LOGIN_SECONDS = 30 * 24 * 3600, TYPED_SECRET_LIMIT = 1024 };

typedef struct {
    char token[TYPED_SECRET_LIMIT + 1];
} sign_in;

static void set_cookie(const call *self, const char *value, int seconds) {
    const char *origin = http_header(self->request, "Origin");
    const bool secure = origin && span_starts_with(span_of(origin), "https:");
    http_add_header(self->response, "Set-Cookie",
                    "%s=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Strict%s",
                    self->api->gate.cookie_name, value, seconds, secure ? "; Secure" : "");
}

bool login_get(call *self, problem *error) {
    return call_respond(
        self,
        json_pack("{s:s, s:s}", "name", self->caller.name, "role", role_names[self->caller.role]),
        error);
}

bool login_post(call *self, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(sign_in, token, SCHEMA_TEXT), .high = TYPED_SECRET_LIMIT, .required = true},
        {0}};
    if (http_origin(self->request) == ORIGIN_FOREIGN)
        return problem_set(
            error, PROBLEM_FORBIDDEN,
            "only the console's own origin may sign in; a proxy must pass the Host header on");
    sign_in typed;
    char cookie[SECRET_SIZE];
    if (!call_read_body(self, members, &typed, error) ||
        !gate_sign_in(&self->api->gate, typed.token, LOGIN_SECONDS * CAIRN_SECOND, cookie,
                      &self->caller, error))
        return false;
    set_cookie(self, cookie, LOGIN_SECONDS);
    return login_get(self, error);
}

bool login_delete(call *self, problem *error) {
    set_cookie(self, "", 0);
    return gate_sign_out(&self->api->gate, &self->credential, error) && call_respond_nothing(self);
}
