/* The default mobility model: two hidden Markov filters on the ratio of measured to wheel speed.
 *
 * A ratio has no unit, so one set of constants serves a rover at 3 cm/s and one at 2 m/s. Evidence
 * and transitions are per second, so the telemetry rate does not change how fast it decides. */
#ifndef CAIRN_MOBILITY_ROBUST_H
#define CAIRN_MOBILITY_ROBUST_H

#include <stdbool.h>

#include "core/base/geometry.h"
#include "core/mobility/belief.h"

typedef struct {
    double p_stuck, p_slip, p_in_motion;
    bool losing_ground;   /* The latest evidence speaks for slip... */
    bool getting_nowhere; /* ...and for entrapment. */
} cairn_robust_filter;

typedef struct {
    cairn_twist wheel, measured; /* Averages over about a second. */
    cairn_twist latest_wheel;
    double seconds; /* Covered by both velocities since the last update; may be 0. */
} cairn_robust_evidence;

cairn_robust_filter cairn_robust_start(void);

void cairn_robust_update(cairn_robust_filter *self, double dead_band,
                         const cairn_robust_evidence *evidence);

cairn_mobility_belief cairn_robust_belief(const cairn_robust_filter *self);

#endif
