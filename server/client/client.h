/* Talks to a station over HTTP, as a rover would. For one thread at a time. */
#ifndef SERVER_CLIENT_CLIENT_H
#define SERVER_CLIENT_CLIENT_H

#include <jansson.h>

#include "server/base/buffer.h"

typedef struct client client;

/* `url` is the station's, without /api/v1. */
client *client_open(const char *url, const char *token, problem *error);
void client_close(client *self);

/* Sends a request to /api/v1[/sessions/SESSION[/rovers/ROVER]]TAIL, and returns the reply, which
 * the caller owns. A refusal becomes the station's own problem. It tries again, for a while, when
 * the station asks it to or drops out: everything sent from here is safe to repeat. */
typedef struct {
    const char *method, *session, *rover, *tail; /* The last three may be NULL. */
    span body;
} client_request;

json_t *client_send(client *self, const client_request *request, problem *error);

/* Sends JSON, and keeps nothing of the reply. The request's own body is not used. */
bool client_send_json(client *self, client_request request, const json_t *body, problem *error);

/* Describes a session (`rover` NULL) or a rover. */
bool client_describe(client *self, const char *session, const char *rover,
                     const json_t *description, problem *error);

typedef struct {
    size_t accepted, duplicates;
} uplink_tally;

/* Sends a batch, and adds to the tally. If `state` is not NULL it waits for inference, and gives
 * the rover's state, which the caller owns. */
bool client_uplink(client *self, const char *session, const char *rover, span records,
                   uplink_tally *tally, json_t **state, problem *error);

#endif
