/* A whole station, put together: the store, the mission, the notifier, the API and the server. */
#ifndef SERVER_CLI_STATION_H
#define SERVER_CLI_STATION_H

#include "server/api/api.h"
#include "server/http/listener.h"

typedef struct {
    api api;
    listener listening;
    char link_code[SECRET_SIZE];
    char first_token[SECRET_SIZE]; /* Empty unless this start created it. */
} station;

typedef struct {
    endpoint address;
    bool any_port_will_do; /* If the address is taken. */
    const char *folder;
    cairn_time link_life, sleep_after;
} station_options;

/* Call before any other thread exists: it blocks the signals that station_await_signal takes.
 * `self` must not move afterwards. After a failure there is nothing to stop. */
bool station_start(station *self, const station_options *options, problem *error);

/* Returns at SIGINT, SIGTERM or SIGHUP. */
void station_await_signal(void);

void station_stop(station *self);

#endif
