/* Finds a request's route, and decides whether its caller may use it. */
#include "server/api/api.h"

#define USUAL_BODY_LIMIT (256 * KIB)

static bool find_route(call *self, problem *error) {
    const http_request *request = self->request;
    buffer allowed = {0};
    for (const route *next = api_routes; next->method && !self->route; next++) {
        if (!pattern_match(next->pattern, request->path, &self->matched))
            continue;
        if (strcmp(next->method, request->method) == 0)
            self->route = next;
        else if (!strstr(buffer_text(&allowed), next->method))
            buffer_list_add(&allowed, next->method);
    }
    if (!self->route && allowed.size > 0) {
        http_add_header(self->response, "Allow", "%s", buffer_text(&allowed));
        problem_set(error, PROBLEM_WRONG_METHOD, "%.100s takes %s", request->path,
                    buffer_text(&allowed));
    } else if (!self->route) {
        problem_set(error, PROBLEM_NOT_FOUND,
                    "there is no route %.200s; " API_ROOT "/openapi.json lists them",
                    request->path);
    }
    buffer_release(&allowed);
    return self->route != NULL;
}

/* A field's layer has words round the field's name, and so may be longer than a name. */
static bool is_layer_name(span text) {
    return text.length > NAME_LIMIT && text.length < LAYER_NAME_SIZE &&
           text_is_name((span){text.start, NAME_LIMIT}) &&
           text_is_name((span){text.start + NAME_LIMIT, text.length - NAME_LIMIT});
}

static bool take_parameters(call *self, problem *error) {
    for (size_t i = 0; i < self->matched.count; i++) {
        const span name = self->matched.at[i].name, value = self->matched.at[i].value;
        if (!text_is_name(value) && !(span_is(name, "layer") && is_layer_name(value)))
            return problem_set(
                error, self->route->needs == NEEDS_NOTHING ? PROBLEM_NOT_FOUND : PROBLEM_INVALID,
                "the %.*s \"%.*s\" must be named with " NAME_RULE, SPAN_SHOWN(name),
                SPAN_SHOWN(value));
        span_copy(value, self->parameters[i], sizeof self->parameters[i]);
    }
    self->who = (address){call_parameter(self, "session"), call_parameter(self, "rover")};
    return true;
}

static bool authorise(const call *self, problem *error) {
    const token *caller = &self->caller;
    if (self->route->needs <= NEEDS_TOKEN)
        return true;
    if (caller->role == ROLE_ROVER)
        return (self->route->open_to_own_rover && strcmp(caller->session, self->who.session) == 0 &&
                strcmp(caller->rover, self->who.rover) == 0) ||
               problem_set(
                   error, PROBLEM_FORBIDDEN,
                   "this token only lets rover \"%s\" of session \"%s\" uplink, read its own state and answer its commands",
                   caller->rover, caller->session);
    /* Viewer, operator and admin stand in the same order in both enums. */
    const role needed = (role)(self->route->needs - NEEDS_VIEWER);
    return caller->role >= needed ||
           problem_set(error, PROBLEM_FORBIDDEN, "this needs the role %s, and the token's is %s",
                       role_names[needed], role_names[caller->role]);
}

static bool admit(void *context, void *memory, const http_request *request, http_response *response,
                  http_body_plan *body, problem *error) {
    call *self = memory;
    self->api = context;
    self->request = request;
    self->response = response;
    if (!find_route(self, error))
        return false;
    *body = (http_body_plan){self->route->body_limit ? self->route->body_limit : USUAL_BODY_LIMIT,
                             self->route->takes_file ? uploads_folder(self->api->uploads) : NULL};
    return (self->route->needs == NEEDS_NOTHING ||
            gate_admit(&self->api->gate, request, &self->credential, &self->caller, error)) &&
           take_parameters(self, error) && authorise(self, error);
}

static bool handle(void *memory, problem *error) {
    call *self = memory;
    /* Again, because a body may take any time to arrive, and the token be revoked meanwhile. */
    if (self->route->needs != NEEDS_NOTHING &&
        !gate_identify(&self->api->gate, &self->credential, &self->caller, error))
        return false;
    self->at = CAIRN_NEVER;
    if (self->route->looks_back && !call_query_time(self, "at", &self->at, error))
        return false;
    bool settled = false;
    if (self->who.session &&
        !(self->route->settles_itself ? call_query_flag(self, "settled", &settled, error)
                                      : call_settle(self, NULL, error)))
        return false;
    return self->route->handle(self, error);
}

http_app api_app(api *self) {
    return (http_app){.context = self, .call_size = sizeof(call), .admit = admit, .handle = handle};
}
