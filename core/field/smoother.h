/* Field SLAM by smoothing: the whole track is the unknown, so it keeps how the pose and the map are
 * correlated, which is what the paper's filter forgets. */
#ifndef CAIRN_FIELD_SMOOTHER_H
#define CAIRN_FIELD_SMOOTHER_H

#include "core/base/status.h"
#include "core/field/evidence.h"

typedef struct {
    cairn_samples samples; /* At least one, and none wild. */
    double mean;
    cairn_candidate gauged;
} cairn_smoothed_field;

typedef struct {
    cairn_track *tracks;
    size_t track_count;
    const cairn_smoothed_field *fields;
    size_t field_count;
} cairn_smoothing;

/* Sets the point of a track's last mark from the one before, by odometry. */
void cairn_track_extend(cairn_track *self);

/* How many of the latest marks are due to be fitted again, now that there are `count`: none, a
 * window, or all. Summed over a track's growth, it is about its length times its logarithm. */
size_t cairn_smoother_due(size_t count);

/* Fits so many of the latest marks of the only track. */
cairn_status cairn_smoother_refit(cairn_smoothing smoothing, size_t marks);

/* Fits each track in turn against those before it, and then all together. */
cairn_status cairn_smoother_settle(cairn_smoothing smoothing);

#endif
