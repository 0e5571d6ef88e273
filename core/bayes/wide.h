/* Doubles with an exponent too long to run out: the arithmetic for when plain ones underflow. */
#ifndef CAIRN_BAYES_WIDE_H
#define CAIRN_BAYES_WIDE_H

#include "core/bayes/traversal.h"

/* mantissa * 2^(CAIRN_WIDE_STEP * steps), with the mantissa within half a step of 1; or all zeros.
 * Whatever a double holds comfortably has no steps. */
typedef struct {
    double mantissa;
    int64_t steps;
} cairn_wide;

enum { CAIRN_WIDE_STEP = 256 };

/* `value` is finite, and 0 or more. */
cairn_wide cairn_wide_from(double value);
double cairn_wide_to_double(cairn_wide self);
double cairn_wide_log(cairn_wide self);

cairn_wide cairn_wide_times(cairn_wide a, cairn_wide b);
bool cairn_wide_below(cairn_wide a, cairn_wide b);

/* Each number's share of their sum; zeros if they are all 0. */
void cairn_wide_shares(const cairn_wide *numbers, size_t count, double *shares);

const cairn_arithmetic *cairn_wide_arithmetic(void);

#endif
