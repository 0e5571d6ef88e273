/* Eight floats at a time, for inner loops.
 *
 * A function marked CAIRN_VECTORISED is compiled for the baseline processor and for AVX2, and one
 * is picked when the program starts. Both do the same operations on each lane, so they give the
 * same bits. */
#ifndef CAIRN_BASE_LANES_H
#define CAIRN_BASE_LANES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* ThreadSanitizer cannot run the code that picks. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define CAIRN_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define CAIRN_VECTORISED
#endif

#define LANES_INLINE static inline __attribute__((always_inline))

enum { LANES = 8 };

typedef float lanes __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t lane_bits __attribute__((vector_size(LANES * sizeof(int32_t))));

LANES_INLINE lanes lanes_of(float value) {
    return (lanes){0} + value;
}

LANES_INLINE lanes lanes_load(const float *from) {
    lanes loaded;
    memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

LANES_INLINE void lanes_store(float *to, lanes value) {
    memcpy(to, &value, sizeof value);
}

/* A mask of the first `count` lanes. */
LANES_INLINE lane_bits lanes_first(int32_t count) {
    return (lane_bits){0, 1, 2, 3, 4, 5, 6, 7} < count;
}

/* Zero outside the mask. */
LANES_INLINE lanes lanes_keep(lane_bits mask, lanes value) {
    return (lanes)(mask & (lane_bits)value);
}

LANES_INLINE lanes lanes_choose(lane_bits mask, lanes inside, lanes outside) {
    return (lanes)((mask & (lane_bits)inside) | (~mask & (lane_bits)outside));
}

LANES_INLINE bool lanes_any(lane_bits mask) {
    typedef uint64_t pairs __attribute__((vector_size(sizeof mask)));
    pairs folded = (pairs)mask;
    folded |= __builtin_shufflevector(folded, folded, 2, 3, 0, 1);
    return (folded[0] | folded[1]) != 0;
}

LANES_INLINE lanes lanes_min(lanes a, lanes b) {
    return lanes_choose(a < b, a, b);
}

LANES_INLINE lanes lanes_max(lanes a, lanes b) {
    return lanes_choose(a > b, a, b);
}

LANES_INLINE float lanes_product(lanes value) {
    return (value[0] * value[1]) * (value[2] * value[3]) *
           ((value[4] * value[5]) * (value[6] * value[7]));
}

/* For -87 <= x <= 87, with a relative error under 2e-5. */
LANES_INLINE lanes lanes_exp(lanes x) {
    const float rounder =
        0x1.8p23F; /* Adding it leaves the nearest whole number in the low bits. */
    const lanes twos = x * 1.44269504F, shifted = twos + rounder, f = twos - (shifted - rounder);
    const lanes power =
        1 + f * (0.69312420F + f * (0.24022349F + f * (0.05590643F + f * 0.00967101F)));
    typedef uint32_t unsigned_bits __attribute__((vector_size(sizeof(lanes))));
    return (lanes)((unsigned_bits)power + ((unsigned_bits)shifted << 23));
}

/* For normal x > 0, with an error under 2e-5. Exact at 1. */
LANES_INLINE lanes lanes_log(lanes x) {
    const int32_t root_of_half = 0x3f3504f3;
    const lane_bits twos = ((lane_bits)x - root_of_half) >> 23;
    const lanes m = (lanes)((lane_bits)x - twos * (1 << 23));
    const lanes s = (m - 1) / (m + 1), square = s * s;
    return __builtin_convertvector(twos, lanes) * 0.69314718F +
           s * (2 + square * (0.66655600F + square * 0.41202800F));
}

#endif
