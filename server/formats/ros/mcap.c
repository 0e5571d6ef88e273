/* MCAP files. */
#include "server/formats/ros/container.h"
#include "server/formats/ros/wire.h"

#define SIGNATURE "\x89MCAP0\r\n"

enum { OP_FOOTER = 2, OP_SCHEMA, OP_CHANNEL, OP_MESSAGE, OP_CHUNK, OP_DATA_END = 15 };

/* The bytes of a record before its payload, or before the name of its compression. */
enum { MESSAGE_HEAD = 22, CHUNK_HEAD = 32 };

typedef struct {
    uint64_t id;
    char type[ROS_NAME_SIZE];
} schema;

typedef struct {
    buffer schemas;
} mcap;

static bool recognises(span start) {
    return span_starts_with(start, SIGNATURE);
}

static bool too_short(problem *error) {
    return problem_set(error, PROBLEM_MALFORMED, "a record is too short for its fields");
}

static const schema *schema_of(const mcap *self, uint64_t id) {
    for (size_t i = 0; i < BUFFER_COUNT(schema, &self->schemas); i++)
        if (BUFFER_ITEMS(schema, &self->schemas)[i].id == id)
            return &BUFFER_ITEMS(schema, &self->schemas)[i];
    return NULL;
}

static bool read_schema(mcap *self, wire *in, problem *error) {
    schema fresh = {.id = wire_unsigned(in, 2)};
    span_copy(wire_text(in), fresh.type, sizeof fresh.type);
    if (in->failed)
        return too_short(error);
    if (!schema_of(self, fresh.id) && BUFFER_COUNT(schema, &self->schemas) < ROS_TOPIC_LIMIT)
        buffer_append(&self->schemas, &fresh, sizeof fresh);
    return buffer_ok(&self->schemas, error);
}

static bool read_channel(const mcap *self, ros_pass *pass, wire *in, problem *error) {
    const uint64_t id = wire_unsigned(in, 2);
    const schema *declared = schema_of(self, wire_unsigned(in, 2));
    const span topic = wire_text(in);
    const span name = wire_text(in);
    const ros_encoding encoding = span_is(name, "cdr")    ? ENCODING_CDR
                                  : span_is(name, "ros1") ? ENCODING_ROS1
                                                          : ENCODING_OTHER;
    return in->failed ? too_short(error)
                      : ros_channel_add(pass, id, topic, span_of(declared ? declared->type : ""),
                                        encoding, error);
}

static bool read_message(ros_pass *pass, ros_stream *from, uint64_t size, ros_message *out,
                         problem *error) {
    wire in = {0};
    if (size < MESSAGE_HEAD)
        return too_short(error);
    if (!ros_stream_take(from, MESSAGE_HEAD, &in.bytes, error))
        return false;
    out->topic = ros_channel_topic(pass, wire_unsigned(&in, 2));
    wire_unsigned(&in, 4); /* The sequence number. */
    out->received = ros_time((int64_t)wire_unsigned(&in, 8));
    return ros_take_payload(from, size - MESSAGE_HEAD, out, error);
}

static bool read_chunk(ros_pass *pass, uint64_t size, problem *error) {
    wire in = {0};
    if (!ros_stream_take(&pass->file, CHUNK_HEAD, &in.bytes, error))
        return false;
    wire_bytes(&in, 16); /* Its first and last times. */
    ros_chunk chunk = {.size = wire_unsigned(&in, 8)};
    chunk.crc = (uint32_t)wire_unsigned(&in, 4);
    const uint64_t name_size = wire_unsigned(&in, 4), head = CHUNK_HEAD + name_size + 8;
    if (size < head)
        return too_short(error);
    span name;
    if (!ros_stream_take(&pass->file, name_size, &name, error) ||
        !ros_codec_named(name, &chunk.codec, error) ||
        !ros_stream_number(&pass->file, 8, &chunk.stored, error))
        return false;
    if (chunk.stored != size - head)
        return problem_set(error, PROBLEM_MALFORMED, "a chunk's two lengths differ");
    /* Chunks that check themselves make the sum over the whole file needless. */
    pass->file.summing = pass->file.summing && chunk.crc == 0;
    return ros_chunk_enter(pass, &chunk, error);
}

/* `sum` is of all that came before the record. */
static void check_data(ros_pass *pass, wire *in, uint32_t sum) {
    const uint64_t stated = wire_unsigned(in, 4);
    if (pass->file.summing && stated != 0 && stated != sum)
        json_object_set_new(pass->warnings, "crc",
                            json_string("the file's CRC is wrong, so some values may be damaged"));
    pass->file.summing = false;
}

static bool read_record(void *state, ros_pass *pass, ros_stream *from, ros_message *out,
                        problem *error) {
    if (pass->file.offset == 0) {
        from->summing = pass->is_first;
        return ros_stream_skip(from, strlen(SIGNATURE), error);
    }
    const uint32_t sum = from->crc;
    uint64_t op, size;
    if (!ros_stream_number(from, 1, &op, error) || !ros_stream_number(from, 8, &size, error))
        return false;
    if (op == 0)
        return problem_set(error, PROBLEM_MALFORMED, "a record has no opcode");
    if (op == OP_MESSAGE)
        return read_message(pass, from, size, out, error);
    if (op == OP_CHUNK && from == &pass->file)
        return read_chunk(pass, size, error);
    if (op != OP_SCHEMA && op != OP_CHANNEL && op != OP_DATA_END) {
        pass->is_whole = op == OP_FOOTER && from == &pass->file;
        return ros_stream_skip(from, size, error);
    }
    wire in = {0};
    if (!ros_stream_take(from, size, &in.bytes, error))
        return false;
    if (op == OP_DATA_END) {
        check_data(pass, &in, sum);
        return true;
    }
    return op == OP_SCHEMA ? read_schema(state, &in, error) : read_channel(state, pass, &in, error);
}

static read_result next(void *state, ros_pass *pass, ros_message *out, problem *error) {
    return ros_walk(pass, read_record, state, out, error);
}

static void release(void *state) {
    buffer_release(&((mcap *)state)->schemas);
}

const ros_container ros_mcap = {.name = "MCAP",
                                .recognises = recognises,
                                .state_size = sizeof(mcap),
                                .next = next,
                                .release = release};
