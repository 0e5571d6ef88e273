/* The HTTP and WebSocket server.
 *
 * One thread does all HTTP input and output, so a stalled client costs only its socket. A request
 * that has fully arrived goes to a handler thread, which may wait for the disk or for inference. */
#ifndef SERVER_HTTP_SERVER_H
#define SERVER_HTTP_SERVER_H

#include <stdint.h>

#include "server/http/http.h"

typedef struct http_server http_server;

/* How a request's body is to be taken. */
typedef struct {
    size_t limit;
    const char *folder; /* To write it to a file in; NULL to hold it in memory. */
} http_body_plan;

/* `call` is `call_size` bytes of zeros, which last as long as the request. */
typedef struct {
    void *context;
    size_t call_size;
    /* Sees only the head, before any of the body is kept, on the network thread: it must be quick.
     */
    bool (*admit)(void *context, void *call, const http_request *request, http_response *response,
                  http_body_plan *body, problem *error);
    bool (*handle)(void *call, problem *error);
} http_app;

/* Takes over the listening socket. Requests wait until http_server_start. */
http_server *http_server_create(int socket, http_app app, problem *error);
bool http_server_start(http_server *self, problem *error);

/* Lets the requests in hand finish, then closes every connection and frees the server. */
void http_server_destroy(http_server *self);

/* Has every WebSocket's feed polled now. Safe from any thread. */
void http_server_wake(http_server *self);

typedef struct {
    uint64_t responses[6]; /* By the status's first digit. */
    uint64_t websockets;
} http_totals;

http_totals http_server_count(http_server *self);

#endif
