/* Bytes from a file or from memory, inflated if they are gzip, or a file's are zstd. */
#ifndef SERVER_FORMATS_BYTE_SOURCE_H
#define SERVER_FORMATS_BYTE_SOURCE_H

#include <stdint.h>
#include <stdio.h>

#include "server/base/buffer.h"

#define ZSTD_SIGNATURE "\x28\xb5\x2f\xfd"

typedef struct byte_source byte_source;

/* Reads `file`, or `memory` if that is NULL. Giving more than `limit` bytes is an error. */
byte_source *byte_source_open(FILE *file, span memory, size_t limit, problem *error);

void byte_source_close(byte_source *self);

/* Appends `wanted` bytes to `out`; fewer only at the end. */
bool byte_source_read(byte_source *self, size_t wanted, buffer *out, problem *error);

/* Whether a compressed stream stopped before its end. */
bool byte_source_cut_off(const byte_source *self);

/* Bytes taken so far, before inflating. */
uint64_t byte_source_position(const byte_source *self);

#endif
