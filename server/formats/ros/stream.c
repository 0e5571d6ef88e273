#include "server/formats/ros/stream.h"

#include <zlib.h>

#include "server/formats/ros/inflation.h"
#include "server/formats/ros/wire.h"

#define BLOCK_SIZE (128 * KIB)

bool ros_stream_fill(ros_stream *self, size_t count, problem *error) {
    if (self->rest.length >= count || !self->source)
        return true;
    buffer_drop_front(&self->window, self->window.size - self->rest.length);
    bool read = true;
    for (size_t before = SIZE_MAX;
         read && self->window.size < count && self->window.size != before;) {
        before = self->window.size;
        read = byte_source_read(self->source, BLOCK_SIZE, &self->window, error);
    }
    self->rest = buffer_span(&self->window);
    return read;
}

static span advance(ros_stream *self, size_t count) {
    const span taken = {self->rest.start, count};
    self->rest = (span){taken.start + count, self->rest.length - count};
    self->offset += count;
    if (self->summing)
        self->crc = (uint32_t)crc32_z(self->crc, (const Bytef *)taken.start, count);
    return taken;
}

static bool ends_early(problem *error) {
    return problem_set(error, PROBLEM_MALFORMED, "a record is longer than what is left");
}

bool ros_stream_skip(ros_stream *self, uint64_t count, problem *error) {
    while (count > self->rest.length) {
        count -= advance(self, self->rest.length).length;
        if (!ros_stream_fill(self, 1, error))
            return false;
        if (self->rest.length == 0)
            return ends_early(error);
    }
    advance(self, (size_t)count);
    return true;
}

bool ros_stream_take(ros_stream *self, uint64_t count, span *bytes, problem *error) {
    *bytes = span_of("");
    /* Skipping tells a record that is too large from a length that the file cannot hold. */
    if (count > ROS_CHUNK_LIMIT)
        return ros_stream_skip(self, count, error) &&
               problem_set(error, PROBLEM_TOO_LARGE, "a record is larger than %zu MiB",
                           ROS_CHUNK_LIMIT / MIB);
    if (!ros_stream_fill(self, (size_t)count, error))
        return false;
    if (self->rest.length < count)
        return ends_early(error);
    *bytes = advance(self, (size_t)count);
    return true;
}

bool ros_stream_number(ros_stream *self, size_t size, uint64_t *number, problem *error) {
    wire in = {0};
    const bool taken = ros_stream_take(self, size, &in.bytes, error);
    *number = wire_unsigned(&in, size);
    return taken;
}

void ros_stream_release(ros_stream *self) {
    byte_source_close(self->source);
    buffer_release(&self->window);
    *self = (ros_stream){0};
}
