#include <microhttpd.h>
#include <stdarg.h>
#include <stdio.h>

#include "server/base/json.h"
#include "server/http/http.h"

/* Headers are kept as a name and a value in turn, each with its NUL. */
void http_add_header(http_response *self, const char *name, const char *format, ...) {
    char value[512];
    va_list values;
    va_start(values, format);
    vsnprintf(value, sizeof value, format, values);
    va_end(values);
    text_make_printable(value);
    buffer_append(&self->headers, name, strlen(name) + 1);
    buffer_append(&self->headers, value, strlen(value) + 1);
}

static void set_json_body(http_response *self, const char *media_type, json_t *value) {
    http_add_header(self, "Content-Type", "%s", media_type);
    json_write(&self->body, value);
    buffer_put(&self->body, '\n');
    json_decref(value);
}

bool http_respond_json(http_response *self, json_t *value, problem *error) {
    set_json_body(self, "application/json", value);
    return buffer_ok(&self->body, error);
}

void http_respond_problem(http_response *self, const problem *cause) {
    /* The router has listed the methods that would do. */
    const buffer allow = self->headers;
    if (cause->kind == PROBLEM_WRONG_METHOD)
        self->headers = (buffer){0};
    http_response_release(self);
    if (cause->kind == PROBLEM_WRONG_METHOD)
        self->headers = allow;

    self->status = cause->kind;
    json_t *document = json_pack("{s:s, s:s, s:i, s:s}", "type", "about:blank", "title",
                                 MHD_get_reason_phrase_for(self->status), "status",
                                 (int)self->status, "detail", cause->detail);
    if (cause->line)
        json_object_set_new(document, "line", json_integer((json_int_t)cause->line));
    if (*cause->member)
        json_object_set_new(document, "member", json_string(cause->member));
    set_json_body(self, "application/problem+json", document);

    if (cause->kind == PROBLEM_UNAUTHENTICATED)
        http_add_header(self, "WWW-Authenticate", "Bearer");
    if (cause->kind == PROBLEM_TOO_MANY || cause->kind == PROBLEM_UNAVAILABLE)
        http_add_header(self, "Retry-After", "1");
    if (cause->kind == PROBLEM_UPGRADE_REQUIRED)
        http_add_header(self, "Sec-WebSocket-Version", "13");
}

void http_response_release(http_response *self) {
    if (self->stream.close)
        self->stream.close(self->stream.state);
    if (self->feed.close)
        self->feed.close(self->feed.state);
    buffer_release(&self->headers);
    buffer_release(&self->body);
    *self = (http_response){0};
}
