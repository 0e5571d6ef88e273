/* How a simulated rover answers the station's commands, and carries them out. */
#ifndef SERVER_SIMULATOR_ORDERS_H
#define SERVER_SIMULATOR_ORDERS_H

#include "server/client/client.h"
#include "server/simulator/vehicle.h"

/* The rovers that are driving together, and their link. */
typedef struct {
    client *station;
    const char *session;
    vehicle *rovers;
    size_t count;
} convoy;

/* Ends a pull that is due at `t`, and takes up the commands in the `state` of a reply. */
bool orders_follow(const convoy *all, vehicle *rover, const json_t *state, cairn_time t,
                   problem *error);

#endif
