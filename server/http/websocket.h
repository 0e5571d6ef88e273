/* WebSockets, on libwebsockets and a thread of their own.
 *
 * They share the HTTP port by a hand-off. libmicrohttpd accepts and authenticates the request, then
 * leaves the connection suspended; this side adopts a duplicate of its socket and replays the
 * handshake. (Its own upgrade support would send a second 101, and peeking at the socket fails
 * behind a keep-alive proxy.) */
#ifndef SERVER_HTTP_WEBSOCKET_H
#define SERVER_HTTP_WEBSOCKET_H

#include "server/http/http.h"

typedef struct websockets websockets;

typedef struct {
    int socket;      /* Duplicated, not taken over. */
    const char *key; /* Sec-WebSocket-Key, checked. */
    http_feed feed;  /* Not closed from here. */
    void (*ended)(void *context);
    void *context;
} websocket_handoff;

websockets *websockets_start(problem *error);

/* On success `ended` is called once, from any thread, when the feed is no longer used. */
bool websockets_adopt(websockets *self, const websocket_handoff *handoff, problem *error);

/* Has every feed polled now. */
void websockets_wake(websockets *self);

size_t websockets_count(websockets *self);

/* Ends every client. No adoption may run beside or after it. */
void websockets_stop(websockets *self);

#endif
