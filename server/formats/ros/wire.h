/* Numbers and text from bytes, packed or aligned as CDR has them.
 *
 * Reading past the end sets `failed` and gives zeros, so a caller reads freely and checks once. */
#ifndef SERVER_FORMATS_ROS_WIRE_H
#define SERVER_FORMATS_ROS_WIRE_H

#include <endian.h>
#include <stdint.h>

#include "server/base/text.h"

typedef struct {
    span bytes;
    size_t at;
    bool aligned, big_endian, failed;
} wire;

static inline size_t wire_left(const wire *self) {
    return self->bytes.length - self->at;
}

/* Empty if there are not so many. */
static inline span wire_bytes(wire *self, uint64_t count) {
    self->failed = self->failed || count > wire_left(self);
    const span taken = {self->bytes.start + self->at, self->failed ? 0 : (size_t)count};
    self->at += taken.length;
    return taken;
}

/* `size` is 1, 2, 4 or 8. */
static inline uint64_t wire_unsigned(wire *self, size_t size) {
    if (self->aligned)
        wire_bytes(self, -self->at & (size - 1));
    const span bytes = wire_bytes(self, size);
    uint64_t value = 0;
    if (!self->failed)
        memcpy(&value, bytes.start, size);
    return self->big_endian ? be64toh(value) >> (64 - 8 * size) : le64toh(value);
}

static inline float wire_float(wire *self) {
    const uint32_t bits = (uint32_t)wire_unsigned(self, 4);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double wire_double(wire *self) {
    const uint64_t bits = wire_unsigned(self, 8);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Bytes after a length of 32 bits. */
static inline span wire_text(wire *self) {
    return wire_bytes(self, wire_unsigned(self, 4));
}

#endif
