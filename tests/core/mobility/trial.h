/* Drives a mobility detector through stretches of steady motion, and counts its alarms. */
#ifndef TESTS_CORE_MOBILITY_TRIAL_H
#define TESTS_CORE_MOBILITY_TRIAL_H

#include "core/mobility/mobility.h"
#include "tests/unit/unit.h"

typedef struct {
    cairn_mobility detector;
    cairn_time t, period;
    int measured_every; /* If set, the reference comes apart from the wheels, and this rarely. */
    double sigma;       /* Of the measured speed. */
    int entrapments, slips;
    double raised_after; /* Seconds into its stretch at which the last entrapment was raised. */
} trial;

trial trial_start(cairn_mobility_model model, double rate);

/* A `measured` of NaN is a silent reference. */
void trial_drive(trial *self, double seconds, double wheel, double measured);

#endif
