/* The topics of a ROS log, and one message in a form that every container can fill. */
#ifndef SERVER_FORMATS_ROS_TOPICS_H
#define SERVER_FORMATS_ROS_TOPICS_H

#include "server/record/record.h"

enum { ROS_NAME_SIZE = 256, ROS_TOPIC_LIMIT = 4096 };

typedef enum {
    ROS_OTHER,
    ROS_ODOMETRY,
    ROS_POSE,
    ROS_POSE_WITH_COVARIANCE,
    ROS_FIX,
    ROS_SCAN,
    ROS_RANGE,
    ROS_MAGNETIC,
    ROS_TWIST,
    ROS_TWIST_STAMPED,
    ROS_TWIST_WITH_COVARIANCE,
    ROS_STATIC_TRANSFORMS,
    ROS_KIND_COUNT,
} ros_kind;

typedef enum { ENCODING_OTHER, ENCODING_ROS1, ENCODING_CDR, ENCODING_CELLS } ros_encoding;

typedef struct {
    char name[ROS_NAME_SIZE], type[ROS_NAME_SIZE];
    ros_kind kind;
    ros_encoding encoding;
    bool unnamed; /* The log does not hold its name, so it answers to any. */
    bool wanted;  /* Otherwise its messages are counted, and their content passed over. */

    /* What the first pass finds. */
    size_t messages;
    char body_frame[ROS_NAME_SIZE]; /* The frame that odometry follows. */

    /* What is chosen for it. */
    unsigned gives;        /* MEMBER_BITs */
    char entry[NAME_SIZE]; /* The name of its sensor or field. */

    /* What the second pass finds. */
    bool described, upside_down;
    size_t without_fix, left_out;
    char fault[160]; /* Of the first that was left out. */
} ros_topic;

/* The numbers that Cairn uses, of all the kinds. */
typedef enum {
    ROS_X, /* A position, or a magnetic field. */
    ROS_Y,
    ROS_Z,
    ROS_QX,
    ROS_QY,
    ROS_QZ,
    ROS_QW,
    ROS_VARIANCE_X,
    ROS_VARIANCE_Y,
    ROS_VARIANCE_THETA,
    ROS_V,
    ROS_VY,
    ROS_W,
    ROS_STATUS,
    ROS_LATITUDE,
    ROS_LONGITUDE,
    ROS_COVARIANCE_TYPE,
    ROS_ANGLE_MIN,
    ROS_ANGLE_STEP,
    ROS_RADIATION,
    ROS_FIELD_OF_VIEW,
    ROS_RANGE_MIN,
    ROS_RANGE_MAX,
    ROS_DISTANCE,
    ROS_NUMBER_COUNT,
} ros_number;

/* Reused from message to message; start from {0}. It holds until the next is read. */
typedef struct {
    ros_topic *topic;
    cairn_time received;
    span payload;

    /* Once it is decoded. What its kind lacks is 0 or empty. */
    cairn_time stamp;
    span frame, child_frame;
    double number[ROS_NUMBER_COUNT];
    buffer ranges; /* Of floats. */

    buffer inflated;
} ros_message;

/* The type as ROS 1 spells it. */
const char *ros_kind_type(ros_kind kind);

static inline size_t ros_topic_count(const buffer *topics) {
    return BUFFER_COUNT(ros_topic, topics);
}

static inline ros_topic *ros_topic_at(const buffer *topics, size_t index) {
    return &BUFFER_ITEMS(ros_topic, topics)[index];
}

/* Adds one unless it is there, and gives its place. */
bool ros_topics_add(buffer *topics, span name, span type, ros_encoding encoding, size_t *index,
                    problem *error);

/* ROS takes a topic or a frame with or without its leading slash. */
span ros_bare_name(span name);

/* Whether `name` is `last`, in any namespace. */
bool ros_name_ends_in(const char *name, const char *last);

static inline cairn_time ros_time(int64_t nanoseconds) {
    return nanoseconds / 1000 + (nanoseconds % 1000 >= 500);
}

/* Forgets what was decoded. */
void ros_message_clear(ros_message *self);
void ros_message_release(ros_message *self);

#endif
