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

typedef uint32_t lane_words __attribute__((vector_size(LANES * sizeof(uint32_t))));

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

/* To the nearest whole number, for |x| < 4e6. */
LANES_INLINE lanes lanes_round(lanes x) {
    return (x + 0x1.8p23F) - 0x1.8p23F;
}

/* The same angle within [-pi, pi]. */
LANES_INLINE lanes lanes_wrap(lanes angle) {
    return angle - 6.28318531F * lanes_round(angle * 0.159154943F);
}

typedef struct {
    lanes cos, sin;
} lanes_direction;

/* For an angle within [-pi, pi], with an error under 1e-6. It doubles the half angle's series. */
LANES_INLINE lanes_direction lanes_direction_of(lanes angle) {
    const lanes half = angle / 2, square = half * half;
    lanes c = lanes_of(1), s = c;
    for (int n = 12; n > 0; n -= 2) {
        c = 1 - c * square * (1.0F / (float)(n * (n - 1)));
        s = 1 - s * square * (1.0F / (float)(n * (n + 1)));
    }
    s *= half;
    return (lanes_direction){c * c - s * s, 2 * s * c};
}

/* Nearly normal noise of variance 1, within 3.5 either way: the sum of a xorshift's four bytes. No
 * lane of `state` may be 0. */
LANES_INLINE lanes lanes_noise(lane_words *state) {
    lane_words x = *state;
    x ^= x << 13;
    x ^= x >> 17;
    x ^= x << 5;
    *state = x;
    x *= 0x9e3779b9U;
    x = (x & 0xff00ff) + (x >> 8 & 0xff00ff);
    return (__builtin_convertvector((lane_bits)((x & 0xffff) + (x >> 16)), lanes) - 510) / 147.8F;
}

/* For -87 <= x <= 87, with a relative error under 2e-5. */
LANES_INLINE lanes lanes_exp(lanes x) {
    const float rounder =
        0x1.8p23F; /* Adding it leaves the nearest whole number in the low bits. */
    const lanes twos = x * 1.44269504F, shifted = twos + rounder, f = twos - (shifted - rounder);
    const lanes power =
        1 + f * (0.69312420F + f * (0.24022349F + f * (0.05590643F + f * 0.00967101F)));
    return (lanes)((lane_words)power + ((lane_words)shifted << 23));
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
