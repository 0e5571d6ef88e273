/* How often a rover reports, and so for how long it will hold a piece of advice. Start from {0}. */
#ifndef CAIRN_GUIDANCE_PACE_H
#define CAIRN_GUIDANCE_PACE_H

#include <math.h>

#include "core/base/geometry.h"
#include "core/base/time.h"

typedef struct {
    cairn_time t;
    double period; /* seconds */
} cairn_pace;

/* Returns the period. A longer wait is believed at once, and a shorter one slowly: overshooting is
 * the worse error. */
static inline double cairn_pace_note(cairn_pace *self, cairn_time t) {
    if (self->period == 0) {
        self->period = 0.5;
    } else if (t > self->t) {
        const double seconds = cairn_clamp(cairn_seconds(t - self->t), 0.05, 5);
        self->period = fmax(seconds, (self->period + seconds) / 2);
    }
    self->t = t;
    return self->period;
}

#endif
