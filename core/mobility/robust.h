/* The default mobility model: two hidden Markov filters on the ratio of measured to wheel speed.
 *
 * A ratio has no unit, so one set of constants serves a rover at 3 cm/s and one at 2 m/s. Evidence
 * and transitions are per second, so the telemetry rate does not change how fast it decides. */
#ifndef CAIRN_MOBILITY_ROBUST_H
#define CAIRN_MOBILITY_ROBUST_H

#include <stdbool.h>

#include "core/mobility/belief.h"

/* The ratios that speak neither for nor against each condition. Defaults 0.2 and 0.6. */
typedef struct {
    double stuck_ratio, slip_ratio;
} cairn_robust_model;

/* This far below its threshold, a ratio speaks for entrapment as strongly as any can. */
#define CAIRN_ROBUST_CLEAR_MARGIN 0.1

/* Above this many dead bands, a rover with idle wheels is being towed. */
#define CAIRN_ROBUST_TOWING 5

typedef struct {
    double p_stuck, p_slip, p_in_motion;
    bool losing_ground;   /* The latest evidence speaks for slip... */
    bool getting_nowhere; /* ...and for entrapment. */
} cairn_robust_filter;

/* Shares of what the wheels claim. */
typedef struct {
    double ratio;    /* Motion of any kind. */
    double progress; /* Motion the way the wheels drive: sliding back downhill is slip too. */
    double seconds;  /* How much it counts for; may be 0. */
} cairn_robust_evidence;

cairn_robust_filter cairn_robust_start(void);

/* While the wheels drive. */
void cairn_robust_weigh(cairn_robust_filter *self, const cairn_robust_model *model,
                        cairn_robust_evidence evidence);

/* While they are idle. They cannot slip, but a stuck rover that stops trying is still stuck. */
void cairn_robust_rest(cairn_robust_filter *self, bool towed, double seconds);

/* Tells moving from stopped, with even odds where `speed` equals `threshold`. */
void cairn_robust_note_speed(cairn_robust_filter *self, double speed, double threshold);

cairn_mobility_belief cairn_robust_belief(const cairn_robust_filter *self);

#endif
