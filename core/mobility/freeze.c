#include "core/mobility/freeze.h"

/* Longer than a slow sensor holds a value, and shorter than any alarm takes. */
#define PATIENCE (2 * CAIRN_SECOND)
enum { LEAST_REPEATS = 2 };

/* The share by which a velocity must change for any working sensor to show it. */
#define CLEAR_CHANGE 0.25

static bool differ(cairn_twist a, cairn_twist b, double dead_band) {
    const double larger = fmax(cairn_velocity_size(a), cairn_velocity_size(b));
    return cairn_velocity_gap(a, b) > fmax(CLEAR_CHANGE * larger, 2 * dead_band);
}

void cairn_freeze_update(cairn_freeze *self, const cairn_velocity_stream *wheel,
                         const cairn_velocity_stream *measured, double dead_band) {
    if (cairn_velocity_gap(measured->latest, self->value) > 0 ||
        cairn_velocity_size(self->value) == 0) {
        *self = (cairn_freeze){.value = measured->latest, .since = measured->t};
        return;
    }
    if (cairn_velocity_is_missing(wheel, measured->t))
        return;
    if (self->repeats == 0) {
        self->wheel_latest = wheel->latest;
        self->wheel_average = wheel->average;
    }
    self->repeats += self->repeats < LEAST_REPEATS;
    /* The sample of that time may have been noise, and its average may still have been settling. */
    self->frozen |= self->repeats == LEAST_REPEATS && measured->t - self->since >= PATIENCE &&
                    differ(wheel->average, self->wheel_latest, dead_band) &&
                    differ(wheel->average, self->wheel_average, dead_band) &&
                    differ(wheel->average, self->value, dead_band);
}
