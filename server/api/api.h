/* The HTTP API: a table of routes, and what their handlers share. */
#ifndef SERVER_API_API_H
#define SERVER_API_API_H

#include "server/api/access.h"
#include "server/http/pattern.h"
#include "server/http/server.h"
#include "server/mission/uploads.h"
#include "server/notify/notifier.h"

#define API_ROOT "/api/v1"
#define ID_LIMIT (INT64_C(1) << 53)

typedef struct {
    store *storage;
    mission *mission;
    uploads *uploads;
    notifier *notifier;
    http_server *server;
    gate gate;
    cairn_time started_at;
} api;

/* Answers requests with the routes below. `self` must outlive the server. */
http_app api_app(api *self);

typedef struct route route;

/* One admitted request. Its parameters are valid names. */
typedef struct {
    api *api;
    const route *route;
    const http_request *request;
    http_response *response;
    char parameters[PARAMETER_LIMIT][LAYER_NAME_SIZE];
    path_parameters matched;
    address who;   /* From {session} and {rover}; NULL where the route has none. */
    cairn_time at; /* From ?at=, on a route that looks back; otherwise CAIRN_NEVER. */
    credential credential;
    token caller;
} call;

typedef bool handler(call *self, problem *error);

/* The least that a caller needs. */
typedef enum { NEEDS_NOTHING, NEEDS_TOKEN, NEEDS_VIEWER, NEEDS_OPERATOR, NEEDS_ADMIN } clearance;

struct route {
    const char *method, *pattern;
    handler *handle;
    clearance needs;
    bool open_to_own_rover; /* The token of the rover that the path names will also do. */
    bool settles_itself;    /* It honours ?settled=true after its work; the others, before. */
    bool looks_back;        /* It honours ?at=. */
    bool takes_file;        /* Its body is written to disk as it arrives. */
    size_t body_limit;      /* 0 for the usual one. */
};

/* In routes.c; ends with a NULL method. server/api/openapi/ describes each. */
extern const route api_routes[];

/* For handlers. */

const char *call_parameter(const call *self, const char *name);

/* Reads {id}. One that is no number is reported as no such `what`. */
bool call_id(const call *self, const char *what, int64_t *id, problem *error);

/* Reads {format}. */
bool call_table_format(const call *self, table_format *format, problem *error);

/* These leave `*value` as it is if the query has no such name. */
bool call_query_flag(const call *self, const char *name, bool *value, problem *error);
bool call_query_time(const call *self, const char *name, cairn_time *value, problem *error);
bool call_query_count(const call *self, const char *name, int64_t least, int64_t most,
                      int64_t *value, problem *error);

/* Reads `from` and `to`, which is then no later than the call's moment. */
bool call_query_range(const call *self, cairn_time *from, cairn_time *to, problem *error);

/* The body as an object, however it was saved. The caller owns it. */
json_t *call_json_body(const call *self, problem *error);

/* Reads the body into `target` by a schema. */
struct schema_member;
bool call_read_body(const call *self, const struct schema_member *members, void *target,
                    problem *error);

/* Waits for inference, if the request asks to. `settled` may be NULL. */
bool call_settle(const call *self, bool *settled, problem *error);

/* Both take over the value. `items` NULL means that `error` is already set. */
bool call_respond(const call *self, json_t *value, problem *error);
bool call_respond_list(const call *self, json_t *items, const char *next, problem *error);

bool call_respond_nothing(const call *self);

#endif
