/* One request's way through the server. Shared by the files of this folder only. */
#ifndef SERVER_HTTP_EXCHANGE_H
#define SERVER_HTTP_EXCHANGE_H

#include <microhttpd.h>
#include <stdatomic.h>

#include "server/base/workers.h"
#include "server/http/server.h"
#include "server/http/websocket.h"

struct http_server {
    http_app app;
    int socket;
    unsigned connection_limit;
    struct MHD_Daemon *daemon;
    workers *handlers, *streamers;
    websockets *sockets;
    atomic_bool stopping;
    atomic_size_t answering; /* Requests that have arrived, and are not yet answered in full. */
    atomic_uint_fast64_t responses[6];
    size_t bytes_held; /* By all request bodies. Only the network thread touches it. */
};

/* libmicrohttpd's two callbacks; their first argument is the server. */
enum MHD_Result exchange_advance(void *server, struct MHD_Connection *connection, const char *path,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **slot);
void exchange_end(void *server, struct MHD_Connection *connection, void **slot,
                  enum MHD_RequestTerminationCode how);

#endif
