#include "server/formats/ros/container.h"

#include <inttypes.h>
#include <zlib.h>

bool ros_channel_add(ros_pass *self, uint64_t id, span name, span type, ros_encoding encoding,
                     problem *error) {
    static const uint16_t undeclared = 0;
    size_t index;
    if (id > UINT16_MAX)
        return problem_set(error, PROBLEM_MALFORMED, "a topic's number is above %d", UINT16_MAX);
    while (BUFFER_COUNT(uint16_t, &self->channels) <= id && !self->channels.failed)
        buffer_append(&self->channels, &undeclared, sizeof undeclared);
    if (!buffer_ok(&self->channels, error))
        return false;
    uint16_t *place = &BUFFER_ITEMS(uint16_t, &self->channels)[id];
    if (*place != undeclared)
        return true; /* Indexes repeat them. */
    if (!ros_topics_add(self->topics, name, type, encoding, &index, error))
        return false;
    *place = (uint16_t)(index + 1);
    return true;
}

ros_topic *ros_channel_topic(ros_pass *self, uint64_t id) {
    const uint16_t *places = BUFFER_ITEMS(uint16_t, &self->channels);
    if (id < BUFFER_COUNT(uint16_t, &self->channels) && places[id] > 0)
        return ros_topic_at(self->topics, places[id] - 1U);
    json_object_set_new(
        self->warnings, "strays",
        json_sprintf("messages of no known topic were left out: %zu", ++self->strays));
    return NULL;
}

bool ros_take_payload(ros_stream *from, uint64_t size, ros_message *out, problem *error) {
    return out->topic && out->topic->wanted ? ros_stream_take(from, size, &out->payload, error)
                                            : ros_stream_skip(from, size, error);
}

static void drop_chunk(ros_pass *self, const problem *why) {
    self->chunk.rest.length = 0;
    if (!self->chunk_is_cut)
        json_object_set_new(
            self->warnings, "chunks",
            json_sprintf("damaged chunks were left out: %zu, the last at byte %" PRIu64 " (%s)",
                         ++self->damaged_chunks, self->record_at, why->detail));
}

static bool unpack(ros_pass *self, const ros_chunk *chunk, span stored, problem *error) {
    span *content = &self->chunk.rest;
    *content = stored;
    if (chunk->codec != CODEC_NONE) {
        const bool inflated =
            ros_inflate(chunk->codec, stored, (size_t)chunk->size, &self->chunk.window, error);
        *content = buffer_span(&self->chunk.window);
        if (!inflated)
            return false;
    }
    if (content->length != chunk->size)
        return problem_set(error, PROBLEM_MALFORMED, "it is not of the size that it states");
    return chunk->crc == 0 ||
           crc32_z(0, (const Bytef *)content->start, content->length) == chunk->crc ||
           problem_set(error, PROBLEM_MALFORMED, "its CRC is wrong");
}

bool ros_chunk_enter(ros_pass *self, const ros_chunk *chunk, problem *error) {
    if (chunk->size > ROS_CHUNK_LIMIT || chunk->stored > ROS_CHUNK_LIMIT)
        return problem_set(error, PROBLEM_TOO_LARGE,
                           "the chunk at byte %" PRIu64 " claims more than the limit of %zu MiB",
                           self->record_at, ROS_CHUNK_LIMIT / MIB);
    span stored;
    if (!ros_stream_fill(&self->file, (size_t)chunk->stored, error))
        return false;
    self->chunk_is_cut = self->file.rest.length < chunk->stored;
    if (!ros_stream_take(&self->file, self->chunk_is_cut ? self->file.rest.length : chunk->stored,
                         &stored, error))
        return false;
    if (unpack(self, chunk, stored, error))
        return true;
    if (error->kind == PROBLEM_MALFORMED && !self->chunk_is_cut)
        drop_chunk(self, error);
    return error->kind == PROBLEM_MALFORMED;
}

/* Nothing after a broken record can be found, so the file is as good as cut off there. */
static read_result stop(const ros_pass *self, problem *error) {
    if (error->kind != PROBLEM_MALFORMED)
        return READ_FAILED;
    problem_prefix(error, "the log is cut off or damaged at byte %" PRIu64, self->record_at);
    return READ_CUT_OFF;
}

read_result ros_walk(ros_pass *self, ros_record_reader *read, void *state, ros_message *out,
                     problem *error) {
    for (out->topic = NULL; !out->topic;) {
        if (self->chunk.rest.length > 0) {
            if (read(state, self, &self->chunk, out, error))
                continue;
            if (error->kind != PROBLEM_MALFORMED)
                return READ_FAILED;
            out->topic = NULL;
            drop_chunk(self, error);
        }
        if (self->is_whole)
            return READ_END;
        self->record_at = self->file.offset;
        if (!ros_stream_fill(&self->file, 1, error))
            return stop(self, error);
        if (self->file.rest.length == 0) {
            problem_set(error, PROBLEM_MALFORMED, "the log is cut off before its end");
            return READ_CUT_OFF;
        }
        if (!read(state, self, &self->file, out, error))
            return stop(self, error);
    }
    return READ_RECORD;
}
