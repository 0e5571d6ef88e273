/* One simulated rover: it follows its route or the station's advice, and reports what its noisy
 * sensors would. */
#ifndef SERVER_SIMULATOR_VEHICLE_H
#define SERVER_SIMULATOR_VEHICLE_H

#include "core/base/random.h"
#include "server/record/record.h"
#include "server/simulator/scenario.h"

typedef struct {
    const scenario *world;
    const rover_model *model;
    cairn_random noise;
    cairn_pose pose; /* The truth. */
    size_t next_corner;
    double seconds_in_patch, seconds_since_fix, battery, motor_temperature;
    bool tasked; /* The station has given it a task, so it has left its route. */
    cairn_twist advice;
    cairn_time advice_expires;
} vehicle;

/* The same seed gives the same records. */
vehicle vehicle_start(const scenario *world, size_t index, uint64_t seed);

/* What the station should be told about it. */
json_t *vehicle_description(const vehicle *self);

/* Takes in the `state` of the station's reply. */
void vehicle_hear(vehicle *self, const json_t *state);

/* Drives for one period of the scenario's rate, ending at `t`, and fills `out`. */
bool vehicle_step(vehicle *self, cairn_time t, record *out, problem *error);

#endif
