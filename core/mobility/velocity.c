#include "core/mobility/velocity.h"

/* The time constant of the averages, in seconds: as smooth as a plain mean over twice as long. */
#define AVERAGING_TIME 0.5

/* A sample says nothing about an interval longer than this. */
#define LONGEST_INTERVAL (5 * CAIRN_SECOND)

void cairn_velocity_add(cairn_velocity_stream *self, cairn_time t, cairn_twist sample) {
    const bool continues = t - self->t <= LONGEST_INTERVAL;
    self->interval = continues ? t - self->t : 0;
    const double seconds = cairn_seconds(self->interval);
    const double share = continues ? -expm1(-seconds / AVERAGING_TIME) : 1;
    self->average.v += share * (sample.v - self->average.v);
    self->average.vy += share * (sample.vy - self->average.vy);
    self->average.w += share * (sample.w - self->average.w);
    self->latest = sample;
    self->t = t;
}

bool cairn_velocity_is_missing(const cairn_velocity_stream *self, cairn_time now) {
    const cairn_time patience = cairn_time_later(2 * CAIRN_SECOND, 3 * self->interval);
    return now - self->t > cairn_time_earlier(patience, LONGEST_INTERVAL);
}
