/* The listening socket. */
#ifndef SERVER_HTTP_LISTENER_H
#define SERVER_HTTP_LISTENER_H

#include "server/base/problem.h"

typedef struct {
    char host[256], port[6];
} endpoint;

/* Reads HOST:PORT, with an IPv6 host in brackets. Port 0 is any free one. */
bool endpoint_parse(const char *text, endpoint *out, problem *error);

typedef struct {
    int socket;
    char url[300]; /* At which this machine reaches it. */
} listener;

/* PROBLEM_CONFLICT means that the port is taken. */
bool listener_open(const endpoint *at, listener *out, problem *error);

#endif
