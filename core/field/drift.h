/* The extended Kalman filter that predicts a rover's position for Algorithm 1 when its heading is
 * uncertain (the paper's section 3.3). Plain data. */
#ifndef CAIRN_FIELD_DRIFT_H
#define CAIRN_FIELD_DRIFT_H

#include "core/field/track.h"
#include "core/pose/kalman.h"

enum { CAIRN_DRIFT_X, CAIRN_DRIFT_Y, CAIRN_DRIFT_SKEW, CAIRN_DRIFT_BIAS };

typedef struct {
    bool started;
    cairn_kalman filter;
} cairn_drift;

/* `bias_sigma` is that of the heading bias, in radians a metre. */
cairn_drift cairn_drift_start(double bias_sigma);

/* Moves on to `mark`, and fuses its fix and skew. Those of the first mark are the prior. */
void cairn_drift_advance(cairn_drift *self, const cairn_track_mark *mark);

cairn_track_point cairn_drift_point(const cairn_drift *self);

/* Takes the position and its covariance from `posterior`. The skew and the bias follow, as far as
 * they were correlated with it. */
void cairn_drift_absorb(cairn_drift *self, cairn_track_point posterior);

#endif
