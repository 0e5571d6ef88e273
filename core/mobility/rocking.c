#include "core/mobility/rocking.h"

#define LONGEST_SWING 2.0 /* s */

/* A way that is this many times as long as its range has turned back more than once. */
#define TO_AND_FRO 2.0

static cairn_range joined(cairn_range a, cairn_range b) {
    return (cairn_range){
        {fmin(a.low.v, b.low.v), fmin(a.low.vy, b.low.vy), fmin(a.low.w, b.low.w)},
        {fmax(a.high.v, b.high.v), fmax(a.high.vy, b.high.vy), fmax(a.high.w, b.high.w)},
        a.path + b.path};
}

static void travel(cairn_range_window *self, cairn_twist velocity, double seconds) {
    self->place.v += seconds * velocity.v;
    self->place.vy += seconds * velocity.vy;
    self->place.w += seconds * velocity.w;
    const cairn_range step = {self->place, self->place, seconds * cairn_velocity_size(velocity)};
    self->present = joined(self->present, step);
}

static void turn_over(cairn_range_window *self, int oldest) {
    self->past[oldest] = self->present;
    self->whole = self->present = (cairn_range){self->place, self->place, 0};
    for (int i = 0; i < CAIRN_ROCKING_SECONDS; i++)
        self->whole = joined(self->whole, self->past[i]);
}

void cairn_rocking_add(cairn_rocking *self, cairn_twist wheel, cairn_twist measured,
                       double seconds) {
    travel(&self->wheel, wheel, seconds);
    travel(&self->measured, measured, seconds);
    self->seconds += seconds;
    while (self->seconds >= 1) {
        turn_over(&self->wheel, self->oldest);
        turn_over(&self->measured, self->oldest);
        self->oldest = (self->oldest + 1) % CAIRN_ROCKING_SECONDS;
        self->filled += self->filled < CAIRN_ROCKING_SECONDS;
        self->seconds--;
    }
}

void cairn_rocking_note(cairn_rocking *self, bool freely, double seconds) {
    self->free_seconds = freely ? self->free_seconds + seconds : 0;
    if (self->free_seconds >= LONGEST_SWING)
        *self = (cairn_rocking){0};
}

double cairn_rocking_ratio(const cairn_rocking *self, double slip_ratio) {
    if (self->filled < CAIRN_ROCKING_SECONDS / 2)
        return INFINITY;
    const cairn_range wheel = joined(self->wheel.whole, self->wheel.present);
    const cairn_range measured = joined(self->measured.whole, self->measured.present);
    const double ranged = cairn_velocity_gap(measured.high, measured.low);
    const bool falls_short = ranged < slip_ratio * cairn_velocity_gap(wheel.high, wheel.low) ||
                             measured.path < slip_ratio * wheel.path;
    return falls_short && measured.path > TO_AND_FRO * ranged ? ranged / wheel.path : INFINITY;
}
