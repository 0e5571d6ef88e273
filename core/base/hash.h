/* Tells whether a cached result's inputs have changed. It guards against staleness, not against
 * anyone. */
#ifndef CAIRN_BASE_HASH_H
#define CAIRN_BASE_HASH_H

#include <stdint.h>
#include <string.h>

static inline uint64_t cairn_hash_add(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * UINT64_C(0x9e3779b97f4a7c15) + 1;
    return hash ^ hash >> 29;
}

static inline uint64_t cairn_hash_add_number(uint64_t hash, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return cairn_hash_add(hash, bits);
}

#endif
