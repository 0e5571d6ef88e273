/* ROS 2 bags in SQLite. */
#include "server/formats/ros/container.h"

typedef struct {
    bool started;
} db3;

static bool add_topic(void *context, int64_t id, span name, span type, problem *error) {
    return ros_channel_add(context, (uint64_t)id, name, type, ENCODING_CDR, error);
}

static read_result stop(problem *error) {
    if (error->kind != PROBLEM_MALFORMED)
        return error->kind == PROBLEM_NONE ? READ_END : READ_FAILED;
    problem_prefix(error, "the log is cut off or damaged");
    return READ_CUT_OFF;
}

static read_result next(void *state, ros_pass *pass, ros_message *out, problem *error) {
    db3 *self = state;
    if (!self->started && !bag_database_start(pass->database, add_topic, pass, error))
        return stop(error);
    self->started = true;
    for (out->topic = NULL; !out->topic;) {
        int64_t topic, nanoseconds;
        if (!bag_database_next(pass->database, &topic, &nanoseconds, error))
            return stop(error);
        out->topic = ros_channel_topic(pass, (uint64_t)topic);
        out->received = ros_time(nanoseconds);
    }
    return !out->topic->wanted || bag_database_payload(pass->database, &out->payload, error)
               ? READ_RECORD
               : stop(error);
}

const ros_container ros_db3 = {.name = "ROS 2 bag",
                               .source = SOURCE_DATABASE,
                               .recognises = bag_database_recognises,
                               .state_size = sizeof(db3),
                               .next = next};
