#include "core/base/random.h"

#include <math.h>

#include "core/base/geometry.h"

cairn_random cairn_random_seeded(uint64_t seed) {
    cairn_random scrambler = {seed};
    return (cairn_random){cairn_random_bits(&scrambler)};
}

uint64_t cairn_random_bits(cairn_random *self) {
    self->state += UINT64_C(0x9e3779b97f4a7c15);
    uint64_t bits = self->state;
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

double cairn_random_uniform(cairn_random *self, double low, double high) {
    return low + (high - low) * ((double)(cairn_random_bits(self) >> 11) * 0x1p-53);
}

double cairn_random_normal(cairn_random *self, double mean, double sigma) {
    const double radius = sqrt(-2 * log(1 - cairn_random_uniform(self, 0, 1)));
    return mean + sigma * radius * cos(cairn_random_uniform(self, 0, 2 * CAIRN_PI));
}
