/* Requests and responses, as the API sees them. Nothing of libmicrohttpd or libwebsockets shows. */
#ifndef SERVER_HTTP_HTTP_H
#define SERVER_HTTP_HTTP_H

#include <jansson.h>

#include "server/base/buffer.h"

typedef struct {
    const char *method; /* HEAD is given as GET. */
    const char *path;   /* Decoded, and without its query. */
    span body;
    const char *body_path; /* Instead, on a route that has its bodies written to a file. */
    struct MHD_Connection *connection;
} http_request;

/* Each is NULL if absent. They hold until the response is complete. */
const char *http_header(const http_request *request, const char *name);
const char *http_query(const http_request *request, const char *name);
const char *http_cookie(const http_request *request, const char *name);
const char *http_bearer_token(const http_request *request);

typedef enum { ORIGIN_ABSENT, ORIGIN_OURS, ORIGIN_FOREIGN } origin_check;

/* Whether the page that made the request came from this station. */
origin_check http_origin(const http_request *request);

/* A body too long to hold at once, or slow to make. `next` appends a part, on a thread of low
 * priority. The first call comes before the status is sent, so it may still add headers or fail. */
typedef struct {
    bool (*next)(void *state, buffer *out, bool *more, problem *error);
    void (*close)(void *state);
    void *state;
} http_stream;

/* What a WebSocket sends. `poll` is called ten times a second and after http_server_wake, but only
 * when all that it gave before has been sent: a slow client gets fewer messages, never a queue.
 * It appends messages, a line each, and returns false to close once they are sent. */
typedef struct {
    bool (*poll)(void *state, buffer *messages);
    void (*close)(void *state);
    void *state;
} http_feed;

/* Start from {0}. The server closes a stream or feed that is set here, whatever happens. */
typedef struct {
    unsigned status; /* 0 means 200. */
    buffer headers, body;
    http_stream stream; /* Follows `body`. */
    http_feed feed;     /* Instead of all the rest. */
} http_response;

PRINTF_LIKE(3, 4)
void http_add_header(http_response *self, const char *name, const char *format, ...);

/* Takes over `value`. NULL, as a failed json_pack gives, is reported as lack of memory. */
bool http_respond_json(http_response *self, json_t *value, problem *error);

/* Replaces the response with an RFC 9457 problem document. */
void http_respond_problem(http_response *self, const problem *cause);

void http_response_release(http_response *self);

/* Checks that the request is a WebSocket handshake that we can answer. */
bool http_check_upgrade(const http_request *request, problem *error);

#endif
