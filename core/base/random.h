/* A seeded generator (SplitMix64). Plain data: a copy continues the same sequence. */
#ifndef CAIRN_BASE_RANDOM_H
#define CAIRN_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} cairn_random;

/* Neighbouring seeds give unrelated sequences. */
cairn_random cairn_random_seeded(uint64_t seed);

uint64_t cairn_random_bits(cairn_random *self);

/* Uniform in [low, high). */
double cairn_random_uniform(cairn_random *self, double low, double high);

double cairn_random_normal(cairn_random *self, double mean, double sigma);

#endif
