/* Notices a rover that moves to and fro but gets nowhere, which a second's average takes for
 * motion.
 *
 * It remembers how far the wheels and the reference have ranged in the last ten seconds of driving.
 * A rover that shuttles on purpose ranges as far as its wheels say, however late its reference is.
 * O(1); plain data, which starts from {0}. */
#ifndef CAIRN_MOBILITY_ROCKING_H
#define CAIRN_MOBILITY_ROCKING_H

#include "core/mobility/velocity.h"

enum { CAIRN_ROCKING_SECONDS = 10 };

/* The box round a stretch of the integral of a velocity, and the length of the way through it. */
typedef struct {
    cairn_twist low, high;
    double path;
} cairn_range;

typedef struct {
    cairn_twist place;
    cairn_range past[CAIRN_ROCKING_SECONDS], whole, present; /* Each second, all, and the next. */
} cairn_range_window;

typedef struct {
    cairn_range_window wheel, measured;
    int filled, oldest;
    double seconds, free_seconds; /* In the present range; and of moving freely, with no break. */
} cairn_rocking;

/* Call while the wheels drive, with the two averages. */
void cairn_rocking_add(cairn_rocking *self, cairn_twist wheel, cairn_twist measured,
                       double seconds);

/* Call always. Moving `freely` for longer than any swing lasts wipes the slate. */
void cairn_rocking_note(cairn_rocking *self, bool freely, double seconds);

/* The rover's range as a share of the way that its wheels drove. Infinite unless it has gone to and
 * fro, and moved less than `slip_ratio` of what the wheels say. */
double cairn_rocking_ratio(const cairn_rocking *self, double slip_ratio);

#endif
