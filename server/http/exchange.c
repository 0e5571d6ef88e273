/* The network thread and a handler thread take turns with an exchange: its connection is suspended
 * for as long as a handler has it. */
#include "server/http/exchange.h"

#include <stdlib.h>

#include "server/base/message.h"
#include "server/base/spool.h"

#define BODIES_LIMIT (256 * MIB) /* Of all requests together. */
#define PART_SIZE (128 * KIB)    /* Of a streamed response. */

/* A client hears a refusal only once it has sent its body. Past this much it is cut off. */
#define DRAIN_LIMIT (1024 * MIB)

typedef enum { RECEIVING, HANDLED, HANDED_OFF } stage;

typedef struct {
    http_server *server;
    stage stage;
    http_request request;
    http_response response;
    problem failure;
    buffer body;
    spool file;
    http_body_plan plan;
    size_t received;
    bool counted; /* In the server's `answering`. */
    size_t sent;  /* Of the response's body. */
    bool more_parts;
    job work;
    max_align_t call[];
} exchange;

static bool has_failed(const exchange *self) {
    return self->failure.kind != PROBLEM_NONE;
}

static void drop_body(exchange *self) {
    self->server->bytes_held -= self->body.size;
    buffer_release(&self->body);
    spool_release(&self->file);
}

static void refuse_size(exchange *self) {
    const bool large = self->plan.limit >= MIB;
    problem_set(&self->failure, PROBLEM_TOO_LARGE,
                "the body is larger than this route's limit of %zu %s",
                self->plan.limit / (large ? MIB : KIB), large ? "MiB" : "KiB");
}

static exchange *begin(http_server *server, struct MHD_Connection *connection, const char *path,
                       const char *method) {
    exchange *self = calloc(1, sizeof *self + server->app.call_size);
    if (!self)
        return NULL;
    self->server = server;
    self->request = (http_request){.method = strcmp(method, "HEAD") == 0 ? "GET" : method,
                                   .path = path,
                                   .connection = connection};
    problem refusal;
    const char *length = http_header(&self->request, "Content-Length");
    const size_t expected = length ? strtoull(length, NULL, 10) : 0;
    if (!server->app.admit(server->app.context, self->call, &self->request, &self->response,
                           &self->plan, &refusal))
        self->failure = refusal;
    else if (expected > self->plan.limit)
        refuse_size(self);
    else if (self->plan.folder)
        spool_open(&self->file, self->plan.folder, expected, &self->failure);
    return self;
}

static bool receive(exchange *self, const char *bytes, size_t count) {
    self->received += count;
    if (has_failed(self))
        return self->received < DRAIN_LIMIT;
    if (self->received > self->plan.limit) {
        refuse_size(self);
    } else if (spool_is_open(&self->file)) {
        spool_write(&self->file, (span){bytes, count}, &self->failure);
    } else if (self->server->bytes_held + count > BODIES_LIMIT) {
        problem_set(&self->failure, PROBLEM_UNAVAILABLE,
                    "too many large bodies are arriving at once");
    } else {
        buffer_append(&self->body, bytes, count);
        if (buffer_ok(&self->body, &self->failure))
            self->server->bytes_held += count;
    }
    if (has_failed(self))
        drop_body(self);
    return true;
}

static bool refuse_stopping(problem *error) {
    return problem_set(error, PROBLEM_UNAVAILABLE, "the station is stopping");
}

static bool fill_part(exchange *self, problem *error) {
    const http_stream *stream = &self->response.stream;
    while (self->more_parts && self->response.body.size < PART_SIZE) {
        if (self->server->stopping)
            return refuse_stopping(error);
        if (!stream->next(stream->state, &self->response.body, &self->more_parts, error))
            return false;
    }
    return buffer_ok(&self->response.body, error) && buffer_ok(&self->response.headers, error);
}

static void resume(void *context) {
    MHD_resume_connection(((exchange *)context)->request.connection);
}

/* After it succeeds the exchange is the WebSocket thread's, and may already be gone. */
static bool hand_off(exchange *self, problem *error) {
    const websocket_handoff handoff = {
        .socket =
            MHD_get_connection_info(self->request.connection, MHD_CONNECTION_INFO_CONNECTION_FD)
                ->connect_fd,
        .key = http_header(&self->request, "Sec-WebSocket-Key"),
        .feed = self->response.feed,
        .ended = resume,
        .context = self};
    self->stage = HANDED_OFF;
    if (websockets_adopt(self->server->sockets, &handoff, error))
        return true;
    self->stage = HANDLED;
    return false;
}

static void fail(exchange *self, const problem *cause) {
    self->failure = *cause;
    resume(self);
}

/* The connection must be suspended. */
static void submit(exchange *self, workers *crew, void (*run)(void *context)) {
    self->work = (job){.run = run, .context = self};
    if (workers_submit(crew, &self->work))
        return;
    refuse_stopping(&self->failure);
    resume(self);
}

static void run_part(void *context) {
    exchange *self = context;
    problem error;
    if (fill_part(self, &error))
        resume(self);
    else
        fail(self, &error);
}

static void run_handler(void *context) {
    exchange *self = context;
    problem error;
    bool handled = self->server->app.handle(self->call, &error);
    if (handled && self->response.feed.poll) {
        if (hand_off(self, &error))
            return;
        handled = false;
    }
    /* The first part comes before the status, so that an early failure is a proper answer. */
    self->more_parts = handled && self->response.stream.next;
    if (self->more_parts)
        submit(self, self->server->streamers, run_part);
    else if (handled)
        run_part(self);
    else
        fail(self, &error);
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room) {
    (void)position;
    exchange *self = context;
    const size_t ready = self->response.body.size - self->sent, count = ready < room ? ready : room;
    if (has_failed(self))
        return MHD_CONTENT_READER_END_WITH_ERROR;
    if (ready == 0 && !self->more_parts)
        return MHD_CONTENT_READER_END_OF_STREAM;
    if (ready == 0) {
        self->response.body.size = self->sent = 0;
        MHD_suspend_connection(self->request.connection);
        submit(self, self->server->streamers, run_part);
        return 0;
    }
    memcpy(out, self->response.body.data + self->sent, count);
    self->sent += count;
    return (ssize_t)count;
}

/* The library refuses an empty value, and copies the rest. */
static bool add_headers(struct MHD_Response *reply, const buffer *headers) {
    bool added = !headers->failed &&
                 MHD_add_response_header(reply, "X-Content-Type-Options", "nosniff") &&
                 MHD_add_response_header(reply, "Cache-Control", "no-store");
    for (span rest = buffer_span(headers); added && rest.length > 0;) {
        const char *name = span_split(&rest, 0).start, *value = span_split(&rest, 0).start;
        added = !*value || MHD_add_response_header(reply, name, value);
    }
    return added;
}

static enum MHD_Result respond(exchange *self) {
    http_response *response = &self->response;
    drop_body(self);
    if (self->failure.kind == PROBLEM_INTERNAL)
        message("%s %s: %s", self->request.method, self->request.path, self->failure.detail);
    if (has_failed(self))
        http_respond_problem(response, &self->failure);
    struct MHD_Response *reply =
        self->more_parts && !has_failed(self)
            ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, PART_SIZE, read_stream, self,
                                                NULL)
            : MHD_create_response_from_buffer(response->body.size, response->body.data,
                                              MHD_RESPMEM_PERSISTENT);
    if (!reply)
        return MHD_NO;
    const unsigned status = response->status ? response->status : MHD_HTTP_OK;
    self->server->responses[status / 100]++;
    const enum MHD_Result queued = add_headers(reply, &response->headers)
                                       ? MHD_queue_response(self->request.connection, status, reply)
                                       : MHD_NO;
    MHD_destroy_response(reply);
    return queued;
}

enum MHD_Result exchange_advance(void *server, struct MHD_Connection *connection, const char *path,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **slot) {
    (void)version;
    exchange *self = *slot;
    if (!self) {
        *slot = self = begin(server, connection, path, method);
        if (!self)
            return MHD_NO;
        /* A client that asks first can be refused before it sends anything. */
        return has_failed(self) && http_header(&self->request, "Expect") ? respond(self) : MHD_YES;
    }
    if (*upload_size > 0) {
        const bool going_on = receive(self, upload, *upload_size);
        *upload_size = 0;
        return going_on ? MHD_YES : MHD_NO;
    }
    if (self->stage == HANDED_OFF)
        return MHD_NO;
    if (self->stage == HANDLED || has_failed(self))
        return respond(self);
    self->stage = HANDLED;
    self->counted = true;
    self->server->answering++;
    self->request.body = buffer_span(&self->body);
    self->request.body_path = self->file.path.data;
    MHD_suspend_connection(connection);
    submit(self, self->server->handlers, run_handler);
    return MHD_YES;
}

void exchange_end(void *server, struct MHD_Connection *connection, void **slot,
                  enum MHD_RequestTerminationCode how) {
    (void)server, (void)connection, (void)how;
    exchange *self = *slot;
    if (!self)
        return;
    self->server->answering -= self->counted;
    drop_body(self);
    http_response_release(&self->response);
    free(self);
    *slot = NULL;
}
