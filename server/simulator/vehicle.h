/* One simulated rover: it follows its route or the station's advice. */
#ifndef SERVER_SIMULATOR_VEHICLE_H
#define SERVER_SIMULATOR_VEHICLE_H

#include "core/base/random.h"
#include "server/record/record.h"
#include "server/simulator/scenario.h"

/* An `extricate` command that is being carried out. */
typedef struct {
    char command[NAME_SIZE], target[NAME_SIZE]; /* Empty while there is none. */
    cairn_time ends;
} pull;

typedef struct {
    const scenario *world;
    const scenery *around;
    const rover_model *model;
    cairn_random noise;
    cairn_pose pose;        /* The truth. */
    const polyline *course; /* Its route or its way back; NULL while it obeys the station. */
    size_t next_corner;
    bool arrived;  /* It has reached the last corner of its course. */
    bool held;     /* The station wants it to stand. */
    bool rescuing; /* It has left its course, and will go back to it. */
    int pulls_had; /* In the patch that it is in. */
    double seconds_in_patch, seconds_since_fix, battery, motor_temperature;
    cairn_twist advice;
    cairn_time advice_expires;
    pull pulling;
} vehicle;

/* The same seed gives the same records. */
vehicle vehicle_start(const scenario *world, size_t index, uint64_t seed);

/* Takes in the `state` of the station's reply. */
void vehicle_hear(vehicle *self, const json_t *state);

/* Another rover pulls at it. False if it is still trapped. */
bool vehicle_pull(vehicle *self);

/* Whether it has come to the end of its way back, and should be given its task again. */
bool vehicle_is_back(const vehicle *self);

typedef struct {
    cairn_twist wheels;
    double grip; /* The share of their motion that moved the rover. */
} vehicle_motion;

/* Drives for one period of the scenario's rate, ending at `t`. */
vehicle_motion vehicle_drive(vehicle *self, cairn_time t);

/* Drives likewise, and fills `out` with what it senses. */
bool vehicle_step(vehicle *self, cairn_time t, record *out, problem *error);

#endif
