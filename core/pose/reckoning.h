/* Dead reckoning: one stream of steps from odometry, wheels and measured velocity.
 *
 * Odometry is preferred because it survives lost packets, and the wheels fill in between its
 * samples. Measured velocity takes over while the wheels slip or are missing. No stretch of time is
 * counted twice, whatever the sources' rates. Call in time order. O(1); plain data. */
#ifndef CAIRN_POSE_RECKONING_H
#define CAIRN_POSE_RECKONING_H

#include <stdbool.h>

#include "core/base/geometry.h"
#include "core/base/time.h"

/* What a rover reported at one time. NULL for what it did not. */
typedef struct {
    const cairn_pose *odometry;
    const cairn_twist *wheel, *measured; /* Over the interval that ends now. */
    bool wheels_doubted;
} cairn_motion;

typedef struct {
    cairn_pose step;      /* Since the last call, in the body frame at that call. */
    double blind_seconds; /* Time since the last call about which no source says anything. */
} cairn_reckoned;

typedef struct {
    cairn_time t, confirmed_t, wheel_t, measured_t, odometry_t;
    cairn_pose confirmed; /* Where samples have led, in a frame of our own. */
    cairn_pose reported;  /* The same, with the coasting since the last sample. */
    cairn_twist velocity; /* Of the last sample, which covered `interval`. */
    cairn_time interval;
    cairn_pose odometry, odometry_anchor; /* The last sample, and `confirmed` at that sample. */
    bool odometry_anchored;
    double top_speed;   /* The highest that odometry has shown. */
    cairn_pose overrun; /* How far the wheels have lately claimed more than was measured. */
} cairn_reckoning;

cairn_reckoning cairn_reckoning_start(void);

/* Between samples it coasts at the last velocity, and takes that back when the next one comes. */
cairn_reckoned cairn_reckoning_advance(cairn_reckoning *self, cairn_time t,
                                       const cairn_motion *motion);

/* Says that a fix has just corrected the pose, so that unnoticed slip is not corrected again. */
void cairn_reckoning_note_fix(cairn_reckoning *self);

#endif
