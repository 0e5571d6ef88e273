/* Velocities as the mobility models compare them: driving and turning on one scale. */
#ifndef CAIRN_MOBILITY_VELOCITY_H
#define CAIRN_MOBILITY_VELOCITY_H

#include <stdbool.h>

#include "core/base/geometry.h"
#include "core/base/time.h"

/* A turn of 1 rad/s counts as this many m/s: the root of the paper's weight R = diag(1, 0.05). */
#define CAIRN_MOBILITY_TURN_WEIGHT 0.223606797749979

static inline double cairn_velocity_dot(cairn_twist a, cairn_twist b) {
    return a.v * b.v + a.vy * b.vy + cairn_square(CAIRN_MOBILITY_TURN_WEIGHT) * a.w * b.w;
}

static inline double cairn_velocity_size(cairn_twist velocity) {
    return sqrt(cairn_velocity_dot(velocity, velocity));
}

static inline double cairn_velocity_gap(cairn_twist a, cairn_twist b) {
    return cairn_velocity_size((cairn_twist){a.v - b.v, a.vy - b.vy, a.w - b.w});
}

/* One source's samples, at any rate. */
typedef struct {
    cairn_time t, interval; /* Of the latest sample, and since the one before; 0 after a gap. */
    cairn_twist latest, average; /* The second over about a second. */
} cairn_velocity_stream;

void cairn_velocity_add(cairn_velocity_stream *self, cairn_time t, cairn_twist sample);

/* Silent for two seconds, and for longer than two lost samples would explain. */
bool cairn_velocity_is_missing(const cairn_velocity_stream *self, cairn_time now);

/* What is held against the dead band: it falls as soon as the wheels stop, and ignores a twitch. */
static inline double cairn_velocity_effort(const cairn_velocity_stream *self) {
    return fmin(cairn_velocity_size(self->average), cairn_velocity_size(self->latest));
}

#endif
