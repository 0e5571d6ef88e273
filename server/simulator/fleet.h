/* Runs a scenario against a station, over HTTP, as real rovers would. */
#ifndef SERVER_SIMULATOR_FLEET_H
#define SERVER_SIMULATOR_FLEET_H

#include <stdatomic.h>

#include "core/base/time.h"
#include "server/client/client.h"
#include "server/simulator/scenario.h"

typedef struct {
    const char *session;
    uint64_t seed;
    cairn_time start;    /* Of the rovers' clocks. */
    cairn_time duration; /* CAIRN_NEVER to run until stopped. */
    cairn_time history;  /* So much of it is sent at once, whatever the speed. */
    double speed;        /* Simulated seconds a second; 0 for as fast as the station takes them. */
    atomic_bool stop;    /* May be set from another thread. */
    uplink_tally tally;
} fleet_run;

/* Describes the session and its rovers, teaches their routes, and gives them their tasks. */
bool fleet_introduce(const scenario *world, client *station, fleet_run *run, problem *error);

bool fleet_drive(const scenario *world, client *station, fleet_run *run, problem *error);

#endif
