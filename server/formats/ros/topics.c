#include "server/formats/ros/topics.h"

static const char *const types[ROS_KIND_COUNT + 1] = {
    [ROS_OTHER] = "",
    [ROS_ODOMETRY] = "nav_msgs/Odometry",
    [ROS_POSE] = "geometry_msgs/PoseStamped",
    [ROS_POSE_WITH_COVARIANCE] = "geometry_msgs/PoseWithCovarianceStamped",
    [ROS_FIX] = "sensor_msgs/NavSatFix",
    [ROS_SCAN] = "sensor_msgs/LaserScan",
    [ROS_RANGE] = "sensor_msgs/Range",
    [ROS_MAGNETIC] = "sensor_msgs/MagneticField",
    [ROS_TWIST] = "geometry_msgs/Twist",
    [ROS_TWIST_STAMPED] = "geometry_msgs/TwistStamped",
    [ROS_TWIST_WITH_COVARIANCE] = "geometry_msgs/TwistWithCovarianceStamped",
    [ROS_STATIC_TRANSFORMS] = "tf2_msgs/TFMessage",
};

const char *ros_kind_type(ros_kind kind) {
    return types[kind];
}

static ros_kind kind_of(const ros_topic *topic) {
    char type[ROS_NAME_SIZE];
    const char *middle = strstr(topic->type, "/msg/"); /* As ROS 2 spells it. */
    text_format(type, sizeof type, "%.*s%s", middle ? (int)(middle - topic->type) : 0, topic->type,
                middle ? middle + strlen("/msg") : topic->type);
    const int kind = text_choice(types, type);
    const bool moves = kind == ROS_STATIC_TRANSFORMS && !ros_name_ends_in(topic->name, "tf_static");
    return kind < 0 || moves || topic->encoding == ENCODING_OTHER ? ROS_OTHER : (ros_kind)kind;
}

static void copy_printable(span text, char out[ROS_NAME_SIZE]) {
    text_format(out, ROS_NAME_SIZE, "%.*s",
                (int)(text.length < ROS_NAME_SIZE ? text.length : ROS_NAME_SIZE), text.start);
    text_make_printable(out);
}

bool ros_topics_add(buffer *topics, span name, span type, ros_encoding encoding, size_t *index,
                    problem *error) {
    ros_topic fresh = {.encoding = encoding};
    copy_printable(name, fresh.name);
    copy_printable(type, fresh.type);
    for (*index = 0; *index < ros_topic_count(topics); ++*index) {
        const ros_topic *known = ros_topic_at(topics, *index);
        if (strcmp(known->name, fresh.name) == 0 && strcmp(known->type, fresh.type) == 0 &&
            known->encoding == encoding)
            return true;
    }
    if (*index == ROS_TOPIC_LIMIT)
        return problem_set(error, PROBLEM_TOO_LARGE, "the log has more than %d topics",
                           ROS_TOPIC_LIMIT);
    fresh.kind = kind_of(&fresh);
    /* Mounts must be known before the first record, and these are what they come from. */
    fresh.wanted = fresh.kind == ROS_STATIC_TRANSFORMS || fresh.kind == ROS_ODOMETRY;
    buffer_append(topics, &fresh, sizeof fresh);
    return buffer_ok(topics, error);
}

span ros_bare_name(span name) {
    return span_starts_with(name, "/") ? (span){name.start + 1, name.length - 1} : name;
}

bool ros_name_ends_in(const char *name, const char *last) {
    const char *slash = strrchr(name, '/');
    return strcmp(slash ? slash + 1 : name, last) == 0;
}

void ros_message_clear(ros_message *self) {
    self->stamp = 0;
    self->frame = self->child_frame = span_of("");
    memset(self->number, 0, sizeof self->number);
    self->ranges.size = 0;
}

void ros_message_release(ros_message *self) {
    buffer_release(&self->ranges);
    buffer_release(&self->inflated);
}
