/* The console's own files. */
#include "server/api/handlers.h"
#include "server/base/embedded.h"

/* Nothing is loaded from, or sent to, anywhere but the station. */
#define CONTENT_POLICY                                                                             \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';" \
    " base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

static const char *media_type_of(const char *name) {
    static const char *const extensions[] = {".html", ".js", ".css", ".svg", NULL};
    static const char *const types[] = {"text/html; charset=utf-8",
                                        "text/javascript; charset=utf-8", "text/css; charset=utf-8",
                                        "image/svg+xml"};
    const int known = text_choice(extensions, strrchr(name, '.'));
    return known < 0 ? "application/octet-stream" : types[known];
}

bool console_get(call *self, problem *error) {
    const char *name = self->request->path[1] ? self->request->path + 1 : "index.html";
    const embedded_file *file = embedded_find(embedded_console, name);
    if (!file)
        return problem_set(error, PROBLEM_NOT_FOUND, "the console has no file \"%s\"", name);
    http_add_header(self->response, "Content-Type", "%s", media_type_of(name));
    http_add_header(self->response, "Content-Security-Policy", CONTENT_POLICY);
    http_add_header(self->response, "Referrer-Policy", "same-origin");
    buffer_append(&self->response->body, file->data, file->size);
    return buffer_ok(&self->response->body, error);
}
