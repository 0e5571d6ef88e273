/* Notices a reference that repeats one value, other than zero, although the wheels have changed.
 *
 * Repetition alone proves nothing: a simulator with no noise repeats itself too, and sends exact
 * zeros for a rover that is stuck. Plain data, which starts from {0}. */
#ifndef CAIRN_MOBILITY_FREEZE_H
#define CAIRN_MOBILITY_FREEZE_H

#include "core/mobility/velocity.h"

typedef struct {
    bool frozen; /* Until the value changes. */
    cairn_twist value;
    cairn_time since;
    int repeats;
    cairn_twist wheel_latest, wheel_average; /* When the value was first repeated. */
} cairn_freeze;

/* Call after each sample of `measured`. */
void cairn_freeze_update(cairn_freeze *self, const cairn_velocity_stream *wheel,
                         const cairn_velocity_stream *measured, double dead_band);

#endif
