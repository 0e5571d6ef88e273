/* Binary data, forward only: a file a window at a time, or a chunk that is all in memory.
 *
 * Data that ends too soon is PROBLEM_MALFORMED. Memory is taken as bytes arrive, never because a
 * length promises them. */
#ifndef SERVER_FORMATS_ROS_STREAM_H
#define SERVER_FORMATS_ROS_STREAM_H

#include "server/formats/byte_source.h"

typedef struct {
    byte_source *source; /* Its own; NULL for a chunk. */
    buffer window;
    span rest;       /* What is at hand and not yet taken. */
    uint64_t offset; /* Of `rest`. */
    bool summing;    /* Whether `crc` follows what is taken. */
    uint32_t crc;
} ros_stream;

/* Has up to `count` bytes at hand; fewer only at the end. Earlier spans no longer hold. */
bool ros_stream_fill(ros_stream *self, size_t count, problem *error);

/* The bytes hold until the next call. More than ROS_CHUNK_LIMIT is refused. */
bool ros_stream_take(ros_stream *self, uint64_t count, span *bytes, problem *error);

bool ros_stream_skip(ros_stream *self, uint64_t count, problem *error);

/* Little-endian, of `size` bytes. */
bool ros_stream_number(ros_stream *self, size_t size, uint64_t *number, problem *error);

void ros_stream_release(ros_stream *self);

#endif
