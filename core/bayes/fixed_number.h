/* Arithmetic on the numbers of fixed.h, under the names that tables.inc expects. Freestanding. */
#ifndef CAIRN_BAYES_FIXED_NUMBER_H
#define CAIRN_BAYES_FIXED_NUMBER_H

#include <stdbool.h>

#include "core/bayes/fixed.h"

typedef cairn_fixed cairn_number;

/* Exponents stay within this, so that two of them add without overflow. */
#define CAIRN_EXPONENT_LIMIT ((int32_t)1 << 29)

/* bits * 2^(exponent - 64), to the nearest. */
static inline cairn_number cairn_number_rounded(uint64_t bits, int32_t exponent) {
    if (bits == 0 || exponent < -CAIRN_EXPONENT_LIMIT)
        return (cairn_number){0, 0};
    for (; bits >> 63 == 0; bits <<= 1)
        exponent--;
    if (exponent > CAIRN_EXPONENT_LIMIT)
        exponent = CAIRN_EXPONENT_LIMIT;
    const uint32_t mantissa = (uint32_t)(bits >> 32) + ((uint32_t)bits >> 31);
    return mantissa ? (cairn_number){mantissa, exponent}
                    : (cairn_number){CAIRN_FIXED_CERTAIN, exponent + 1};
}

static inline cairn_number cairn_number_one(void) {
    return (cairn_number){CAIRN_FIXED_CERTAIN, 1};
}

static inline bool cairn_number_below(cairn_number a, cairn_number b) {
    if (a.mantissa == 0 || b.mantissa == 0 || a.exponent == b.exponent)
        return a.mantissa < b.mantissa;
    return a.exponent < b.exponent;
}

static inline cairn_number cairn_number_larger(cairn_number a, cairn_number b) {
    return cairn_number_below(a, b) ? b : a;
}

static inline cairn_number cairn_number_plus(cairn_number a, cairn_number b) {
    const bool rising = cairn_number_below(a, b);
    const cairn_number large = rising ? b : a, small = rising ? a : b;
    const int32_t gap = large.exponent - small.exponent;
    if (small.mantissa == 0 || gap > 32)
        return large;
    const uint64_t sum = ((uint64_t)large.mantissa << 31) + ((uint64_t)small.mantissa << 31 >> gap);
    return cairn_number_rounded(sum, large.exponent + 1);
}

static inline cairn_number cairn_number_times(cairn_number a, cairn_number b) {
    return cairn_number_rounded((uint64_t)a.mantissa * b.mantissa, a.exponent + b.exponent);
}

static inline cairn_number cairn_number_over(cairn_number a, cairn_number b) {
    if (b.mantissa == 0)
        return b;
    const uint64_t quotient = (((uint64_t)a.mantissa << 32) + b.mantissa / 2) / b.mantissa;
    return cairn_number_rounded(quotient << 31, a.exponent - b.exponent + 1);
}

#endif
