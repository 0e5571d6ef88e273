/* A simulated rover's noisy sensors: how they are described to a station, and what they read. */
#ifndef SERVER_SIMULATOR_INSTRUMENTS_H
#define SERVER_SIMULATOR_INSTRUMENTS_H

#include "server/simulator/vehicle.h"

json_t *instruments_describe(const vehicle *self);

/* The temperature of a motor that has been driving, in degrees Celsius. */
double instruments_warm_motor(void);

/* Completes a record, after a period in which the rover really moved at `actual`. */
bool instruments_report(vehicle *self, vehicle_motion motion, cairn_twist actual, record *out,
                        problem *error);

#endif
