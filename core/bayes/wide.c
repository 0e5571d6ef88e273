#include "core/bayes/wide.h"

#include <math.h>

typedef cairn_wide cairn_number;

static const double step = 0x1p256, half_step = 0x1p128;

static cairn_wide balanced(double mantissa, int64_t steps) {
    if (!(mantissa > 0 && isfinite(mantissa)))
        return (cairn_wide){0, 0};
    for (; mantissa < 1 / half_step; steps--)
        mantissa *= step;
    for (; mantissa >= half_step; steps++)
        mantissa /= step;
    return (cairn_wide){mantissa, steps};
}

cairn_wide cairn_wide_from(double value) {
    return balanced(value, 0);
}

double cairn_wide_to_double(cairn_wide self) {
    if (self.steps == 0)
        return self.mantissa;
    /* Eight steps are past the range of a double, and well within that of an int. */
    return ldexp(self.mantissa, CAIRN_WIDE_STEP * (int)fmax(-8, fmin(8, (double)self.steps)));
}

double cairn_wide_log(cairn_wide self) {
    return self.mantissa > 0 ? log(self.mantissa) + (double)self.steps * log(step) : -INFINITY;
}

bool cairn_wide_below(cairn_wide a, cairn_wide b) {
    if (a.mantissa == 0 || b.mantissa == 0 || a.steps == b.steps)
        return a.mantissa < b.mantissa;
    return a.steps < b.steps;
}

static cairn_wide cairn_number_one(void) {
    return (cairn_wide){1, 0};
}

static cairn_wide cairn_number_larger(cairn_wide a, cairn_wide b) {
    return cairn_wide_below(a, b) ? b : a;
}

static inline cairn_wide cairn_number_plus(cairn_wide a, cairn_wide b) {
    if (a.steps == b.steps)
        return balanced(a.mantissa + b.mantissa, a.steps);
    const bool rising = cairn_wide_below(a, b);
    const cairn_wide large = rising ? b : a, small = rising ? a : b;
    if (large.steps != small.steps + 1)
        return large;
    return balanced(large.mantissa + small.mantissa / step, large.steps);
}

static inline cairn_wide cairn_number_times(cairn_wide a, cairn_wide b) {
    return balanced(a.mantissa * b.mantissa, a.steps + b.steps);
}

static cairn_wide cairn_number_over(cairn_wide a, cairn_wide b) {
    return b.mantissa > 0 ? balanced(a.mantissa / b.mantissa, a.steps - b.steps) : b;
}

#include "core/bayes/tables.inc"

cairn_wide cairn_wide_times(cairn_wide a, cairn_wide b) {
    return cairn_number_times(a, b);
}

void cairn_wide_shares(const cairn_wide *numbers, size_t count, double *shares) {
    cairn_wide total;
    cairn_tables_fold_rows(numbers, count, &total, 1, false);
    for (size_t i = 0; i < count; i++)
        shares[i] = cairn_wide_to_double(cairn_number_over(numbers[i], total));
}

const cairn_arithmetic *cairn_wide_arithmetic(void) {
    return &cairn_number_tables;
}
