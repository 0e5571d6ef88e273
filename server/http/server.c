#include <stdlib.h>
#include <strings.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/base/clock.h"
#include "server/http/exchange.h"

enum {
    HANDLER_LIMIT = 256,
    STREAMER_LIMIT = 256,
    STREAMER_NICENESS =
        10, /* No lower than the maps lane, which may wait for a streamer's solve. */
    DESCRIPTOR_LIMIT = 8192,
    IDLE_SECONDS = 120,
    CONNECTION_MEMORY = 64 * 1024, /* Holds a request's head, and then each piece of its body. */
};

/* How long answers that are ready may take to leave, once the server is stopping. */
#define FAREWELL CAIRN_SECOND

/* Sets the process's limit, which libwebsockets sizes its tables by. Returns how many connections
 * that leaves room for: a WebSocket takes two descriptors, and so does a reader of the database. */
static unsigned claim_descriptors(void) {
    struct rlimit limit = {1024, 1024};
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = limit.rlim_max < DESCRIPTOR_LIMIT ? limit.rlim_max : DESCRIPTOR_LIMIT;
    setrlimit(RLIMIT_NOFILE, &limit);
    return (unsigned)(limit.rlim_cur / 2);
}

http_server *http_server_create(int socket, http_app app, problem *error) {
    http_server *self = calloc(1, sizeof *self);
    if (!self) {
        close(socket);
        problem_out_of_memory(error);
        return NULL;
    }
    self->app = app;
    self->socket = socket;
    self->connection_limit = claim_descriptors();
    self->sockets = websockets_start(error);
    self->handlers = self->sockets ? workers_create("handler", HANDLER_LIMIT, 0) : NULL;
    self->streamers =
        self->handlers ? workers_create("streamer", STREAMER_LIMIT, STREAMER_NICENESS) : NULL;
    if (self->streamers)
        return self;
    if (self->sockets)
        problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
    http_server_destroy(self);
    return NULL;
}

/* Decoded, %00 would end a path and %2F divide it, so that it named something else. They become a
 * '?', which no name may hold. */
static size_t unescape(void *context, struct MHD_Connection *connection, char *text) {
    (void)context, (void)connection;
    for (char *escape = strchr(text, '%'); escape; escape = strchr(escape + 1, '%'))
        if (strncmp(escape, "%00", 3) == 0 || strncasecmp(escape, "%2F", 3) == 0) {
            escape[1] = '3';
            escape[2] = 'F';
        }
    return MHD_http_unescape(text);
}

bool http_server_start(http_server *self, problem *error) {
    /* clang-format off */
    self->daemon = MHD_start_daemon(
        MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL,
        exchange_advance, self,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_end, self,
        MHD_OPTION_UNESCAPE_CALLBACK, unescape, NULL,
        MHD_OPTION_LISTEN_SOCKET, self->socket,
        MHD_OPTION_CONNECTION_LIMIT, self->connection_limit,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
        MHD_OPTION_END);
    /* clang-format on */
    return self->daemon || problem_set(error, PROBLEM_INTERNAL, "cannot start the HTTP server");
}

/* libmicrohttpd aborts if it is stopped while a connection is suspended, so it goes last. */
void http_server_destroy(http_server *self) {
    if (!self)
        return;
    self->stopping = true;
    workers_close(self->handlers);
    workers_close(self->streamers);
    websockets_stop(self->sockets);
    for (const cairn_time deadline = clock_steady() + FAREWELL;
         self->answering > 0 && clock_steady() < deadline;)
        clock_sleep(FAREWELL / 200);
    if (self->daemon)
        MHD_stop_daemon(self->daemon);
    else
        close(self->socket);
    workers_destroy(self->handlers);
    workers_destroy(self->streamers);
    free(self);
}

void http_server_wake(http_server *self) {
    websockets_wake(self->sockets);
}

http_totals http_server_count(http_server *self) {
    http_totals totals = {.websockets = websockets_count(self->sockets)};
    for (size_t i = 0; i < COUNT_OF(totals.responses); i++)
        totals.responses[i] = self->responses[i];
    return totals;
}
