#include "server/formats/ros/payload.h"

#include "server/formats/byte_source.h"
#include "server/formats/ros/frames.h"
#include "server/formats/ros/inflation.h"
#include "server/formats/ros/wire.h"

enum { CDR_PREFIX = 4 };

static span read_string(wire *in) {
    span text = wire_text(in);
    text.length -= text.length > 0 && text.start[text.length - 1] == 0;
    return text;
}

static void read_header(wire *in, ros_message *out) {
    const bool is_ros1 = out->topic->encoding == ENCODING_ROS1;
    if (is_ros1)
        wire_unsigned(in, 4); /* The sequence number. */
    const uint32_t bits = (uint32_t)wire_unsigned(in, 4);
    const int64_t seconds = is_ros1 ? (int64_t)bits : (int32_t)bits;
    out->stamp = seconds * CAIRN_SECOND + ros_time((int64_t)wire_unsigned(in, 4));
    out->frame = read_string(in);
}

static void read_doubles(wire *in, ros_number first, ros_number last, ros_message *out) {
    for (ros_number which = first; which <= last; which++)
        out->number[which] = wire_double(in);
}

/* Reads a double, and passes over some that follow it. */
static double first_double(wire *in, size_t passed) {
    const double value = wire_double(in);
    wire_bytes(in, passed * sizeof value);
    return value;
}

/* Of the diagonal of a 6 by 6 matrix, entries 0, 7 and 35. */
static void read_pose_with_covariance(wire *in, ros_message *out) {
    read_doubles(in, ROS_X, ROS_QW, out);
    out->number[ROS_VARIANCE_X] = first_double(in, 6);
    out->number[ROS_VARIANCE_Y] = first_double(in, 27);
    out->number[ROS_VARIANCE_THETA] = wire_double(in);
}

static void read_twist(wire *in, ros_message *out) {
    out->number[ROS_V] = wire_double(in);
    out->number[ROS_VY] = first_double(in, 3);
    out->number[ROS_W] = wire_double(in);
}

static void read_odometry(wire *in, ros_message *out) {
    out->child_frame = read_string(in);
    read_pose_with_covariance(in, out);
    read_twist(in, out);
}

static void read_pose(wire *in, ros_message *out) {
    read_doubles(in, ROS_X, ROS_QW, out);
}

static void read_magnetic(wire *in, ros_message *out) {
    read_doubles(in, ROS_X, ROS_Z, out);
}

static void read_fix(wire *in, ros_message *out) {
    out->number[ROS_STATUS] = (int8_t)wire_unsigned(in, 1);
    wire_unsigned(in, 2); /* The service. */
    out->number[ROS_LATITUDE] = wire_double(in);
    out->number[ROS_LONGITUDE] = first_double(in, 1);
    out->number[ROS_VARIANCE_X] = first_double(in, 3);
    out->number[ROS_VARIANCE_Y] = first_double(in, 4);
    out->number[ROS_COVARIANCE_TYPE] = (double)wire_unsigned(in, 1);
}

static void read_scan(wire *in, ros_message *out) {
    out->number[ROS_ANGLE_MIN] = wire_float(in);
    wire_float(in); /* The last angle. */
    out->number[ROS_ANGLE_STEP] = wire_float(in);
    wire_bytes(in, 2 * sizeof(float)); /* The time between beams, and between scans. */
    out->number[ROS_RANGE_MIN] = wire_float(in);
    out->number[ROS_RANGE_MAX] = wire_float(in);
    wire beams = {.bytes = wire_bytes(in, wire_unsigned(in, 4) * sizeof(float)),
                  .big_endian = in->big_endian};
    /* One beam past the limit is enough to have the scan refused. */
    const size_t all = beams.bytes.length / sizeof(float),
                 count = all <= ENTRY_NUMBER_LIMIT ? all : ENTRY_NUMBER_LIMIT + 1;
    if (!buffer_reserve(&out->ranges, count * sizeof(float)))
        return;
    float *ranges = BUFFER_ITEMS(float, &out->ranges);
    if (in->big_endian == (BYTE_ORDER == BIG_ENDIAN))
        memcpy(ranges, beams.bytes.start, count * sizeof(float));
    else
        for (size_t i = 0; i < count; i++)
            ranges[i] = wire_float(&beams);
    out->ranges.size = count * sizeof(float);
}

/* Later versions of ROS 2 add a variance, which is not read. */
static void read_range(wire *in, ros_message *out) {
    out->number[ROS_RADIATION] = (double)wire_unsigned(in, 1);
    for (ros_number which = ROS_FIELD_OF_VIEW; which <= ROS_DISTANCE; which++)
        out->number[which] = wire_float(in);
}

static void read_transforms(wire *in, ros_message *out, buffer *frames) {
    for (uint64_t left = wire_unsigned(in, 4); left > 0 && !in->failed; left--) {
        read_header(in, out);
        out->child_frame = read_string(in);
        read_pose(in, out);
        if (!in->failed)
            ros_frames_add(frames, out);
    }
}

/* What follows the header. */
static void (*const bodies[ROS_KIND_COUNT])(wire *, ros_message *) = {
    [ROS_ODOMETRY] = read_odometry,
    [ROS_POSE] = read_pose,
    [ROS_POSE_WITH_COVARIANCE] = read_pose_with_covariance,
    [ROS_FIX] = read_fix,
    [ROS_SCAN] = read_scan,
    [ROS_RANGE] = read_range,
    [ROS_MAGNETIC] = read_magnetic,
    [ROS_TWIST] = read_twist,
    [ROS_TWIST_STAMPED] = read_twist,
    [ROS_TWIST_WITH_COVARIANCE] = read_twist,
};

/* ROS 2 can compress each message by itself, and says so only in a file beside the bag. */
static bool open_cdr(ros_message *message, wire *in, problem *error) {
    span bytes = message->payload;
    if (span_starts_with(bytes, ZSTD_SIGNATURE)) {
        if (!ros_inflate(CODEC_ZSTD, bytes, ROS_CHUNK_LIMIT, &message->inflated, error))
            return false;
        bytes = buffer_span(&message->inflated);
    }
    if (bytes.length < CDR_PREFIX || bytes.start[0] != 0 || (unsigned char)bytes.start[1] > 1)
        return problem_set(error, PROBLEM_MALFORMED, "it is not plain CDR");
    *in = (wire){.bytes = {bytes.start + CDR_PREFIX, bytes.length - CDR_PREFIX},
                 .aligned = true,
                 .big_endian = bytes.start[1] == 0};
    return true;
}

bool ros_payload_decode(ros_message *message, buffer *frames, problem *error) {
    const ros_kind kind = message->topic->kind;
    wire in = {.bytes = message->payload};
    if (message->topic->encoding == ENCODING_CDR && !open_cdr(message, &in, error))
        return false;
    if (kind == ROS_STATIC_TRANSFORMS) {
        read_transforms(&in, message, frames);
    } else {
        if (kind != ROS_TWIST)
            read_header(&in, message);
        bodies[kind](&in, message);
    }
    if (in.failed)
        return problem_set(error, PROBLEM_MALFORMED, "it is too short for its type");
    return buffer_ok(&message->ranges, error) && buffer_ok(frames, error);
}
