/* A rover's track as field SLAM takes it: odometry and fixes, cut at the places where it sampled.
 *
 * At each mark the unknowns are the position and the *skew*, the angle from the dead-reckoned frame
 * to the session's. From one mark to the next the position moves by `step` turned through the skew,
 * and the skew by `length` times the rover's constant heading bias. */
#ifndef CAIRN_FIELD_TRACK_H
#define CAIRN_FIELD_TRACK_H

#include <stdint.h>

#include "core/base/geometry.h"
#include "core/base/time.h"

/* The weight of what is known exactly: a standard deviation of 0.1 mm. */
#define CAIRN_EXACT_WEIGHT 1e8

typedef struct {
    cairn_time t;
    /* From the mark before; all 0 at the first. */
    cairn_point step; /* In the dead-reckoned frame. */
    double length;    /* Metres driven. */
    double position_doubt,
        skew_doubt; /* Variances, the first on each axis; above 0 but at the first. */
    /* What fixes say of this mark. A weight is one over a variance, and 0 for nothing. The first
     * mark always has both: they are its prior. */
    cairn_point fix;
    double fix_weight, fixed_skew, skew_weight;
    double heading; /* Dead-reckoned. The rover's is this plus the skew. */
} cairn_track_mark;

/* An estimate at one mark. */
typedef struct {
    cairn_point position;
    double skew;
    double xx, xy, yy; /* The position's covariance. */
} cairn_track_point;

#endif
