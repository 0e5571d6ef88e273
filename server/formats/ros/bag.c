/* ROS 1 bags, version 2.0. */
#include "server/formats/ros/container.h"
#include "server/formats/ros/wire.h"

#define SIGNATURE "#ROSBAG V"
#define FIRST_LINE SIGNATURE "2.0\n"
#define HEADER_LIMIT MIB

enum { OP_MESSAGE = 2, OP_BAG = 3, OP_CHUNK = 5, OP_CHUNK_INFO = 6, OP_CONNECTION = 7 };

typedef struct {
    uint64_t chunks_to_index; /* The index has an entry for each, and ends with the last. */
} bag;

/* The fields that are read, of any record's header. Spans hold until the stream is next read. */
typedef struct {
    uint64_t op, conn, time, size, index_pos, chunk_count;
    span topic, type, compression;
} bag_header;

static bool recognises(span start) {
    return span_starts_with(start, SIGNATURE);
}

static inline bool is_named(span field, const char *name, span *value) {
    const size_t length = strlen(name);
    if (field.length <= length || field.start[length] != '=' ||
        memcmp(field.start, name, length) != 0)
        return false;
    *value = (span){field.start + length + 1, field.length - length - 1};
    return true;
}

static inline bool is_number(span field, const char *name, size_t size, uint64_t *number) {
    wire value = {0};
    if (!is_named(field, name, &value.bytes))
        return false;
    *number = wire_unsigned(&value, size);
    return true;
}

static bool read_field(span field, bag_header *out) {
    return is_number(field, "op", 1, &out->op) || is_number(field, "conn", 4, &out->conn) ||
           is_number(field, "time", 8, &out->time) || is_number(field, "size", 4, &out->size) ||
           is_number(field, "index_pos", 8, &out->index_pos) ||
           is_number(field, "chunk_count", 4, &out->chunk_count) ||
           is_named(field, "topic", &out->topic) || is_named(field, "type", &out->type) ||
           is_named(field, "compression", &out->compression);
}

static bool read_fields(span bytes, bag_header *out, problem *error) {
    *out = (bag_header){.topic = span_of(""), .type = span_of(""), .compression = span_of("")};
    wire in = {.bytes = bytes};
    while (wire_left(&in) > 0 && !in.failed)
        read_field(wire_text(&in), out);
    return !in.failed || problem_set(error, PROBLEM_MALFORMED, "a field is longer than its header");
}

/* Reads up to the record's data, and gives the length of that. */
static bool read_header(ros_stream *from, bag_header *out, uint64_t *data_size, problem *error) {
    uint64_t size;
    wire in = {0};
    if (!ros_stream_number(from, 4, &size, error))
        return false;
    if (size > HEADER_LIMIT)
        return problem_set(error, PROBLEM_MALFORMED, "a header is longer than any can be");
    if (!ros_stream_take(from, size + 4, &in.bytes, error) ||
        !read_fields(wire_bytes(&in, size), out, error))
        return false;
    *data_size = wire_unsigned(&in, 4);
    return out->op != 0 || problem_set(error, PROBLEM_MALFORMED, "a header has no op");
}

/* The topic is that of the record's header: the one in its data is from before any remapping. */
static bool read_connection(ros_pass *pass, ros_stream *from, const bag_header *header,
                            uint64_t size, problem *error) {
    char topic[ROS_NAME_SIZE];
    text_format(topic, sizeof topic, "%.*s", (int)header->topic.length, header->topic.start);
    span data;
    bag_header details;
    return ros_stream_take(from, size, &data, error) && read_fields(data, &details, error) &&
           ros_channel_add(pass, header->conn, span_of(topic), details.type, ENCODING_ROS1, error);
}

static bool read_chunk(ros_pass *pass, const bag_header *header, uint64_t size, problem *error) {
    /* A recorder fills in the sizes when it closes a chunk, so one that was killed leaves zeros. */
    ros_chunk chunk = {.stored = size > 0 ? size : ROS_CHUNK_LIMIT,
                       .size = size > 0 ? header->size : ROS_CHUNK_LIMIT};
    /* The records of a plain chunk are read where they stand. */
    return ros_codec_named(header->compression, &chunk.codec, error) &&
           (chunk.codec == CODEC_NONE || ros_chunk_enter(pass, &chunk, error));
}

static bool read_first_line(ros_stream *from, problem *error) {
    span line;
    return ros_stream_take(from, strlen(FIRST_LINE), &line, error) &&
           (span_is(line, FIRST_LINE) ||
            problem_set(error, PROBLEM_INVALID,
                        "only bags of version 2.0 are read; `rosbag fix` converts older ones"));
}

static bool read_record(void *state, ros_pass *pass, ros_stream *from, ros_message *out,
                        problem *error) {
    bag *self = state;
    if (pass->file.offset == 0)
        return read_first_line(from, error);
    bag_header header = {0};
    uint64_t size = 0;
    if (!read_header(from, &header, &size, error))
        return false;
    if (header.op == OP_MESSAGE) {
        out->topic = ros_channel_topic(pass, header.conn);
        out->received = (cairn_time)(uint32_t)header.time * CAIRN_SECOND +
                        ros_time((int64_t)(header.time >> 32));
        return ros_take_payload(from, size, out, error);
    }
    if (header.op == OP_CONNECTION)
        return read_connection(pass, from, &header, size, error);
    if (header.op == OP_CHUNK && from == &pass->file)
        return read_chunk(pass, &header, size, error);
    if (!ros_stream_skip(from, size, error))
        return false;
    if (header.op == OP_BAG) {
        self->chunks_to_index = header.chunk_count;
        pass->is_whole = header.chunk_count == 0 && header.index_pos == from->offset;
    } else if (header.op == OP_CHUNK_INFO) {
        pass->is_whole = --self->chunks_to_index == 0;
    }
    return true;
}

static read_result next(void *state, ros_pass *pass, ros_message *out, problem *error) {
    return ros_walk(pass, read_record, state, out, error);
}

const ros_container ros_bag = {
    .name = "ROS 1 bag", .recognises = recognises, .state_size = sizeof(bag), .next = next};
