#include "server/formats/ros/ros_log.h"

#include <stdlib.h>

#include "server/formats/ros/choice.h"
#include "server/formats/ros/mapping.h"
#include "server/formats/ros/recording.h"

/* The first pass decodes next to nothing, so it takes about this much of the time. */
#define SURVEY_SHARE 0.3

enum { TELLING_INTERVAL = 64 }; /* messages */

struct ros_log {
    log_notes *notes;
    ros_recording recording;
    buffer topics, frames;
    ros_message message;
    bool surveyed;
    char body_frame[ROS_NAME_SIZE];
};

const char *ros_log_recognises(span start, const log_options *options) {
    const ros_container *container = ros_container_of(start);
    return !container ||
                   (container->source == SOURCE_TEXT && json_object_size(options->columns) > 0)
               ? NULL
               : container->name;
}

ros_log *ros_log_open(const log_source *source, log_notes *notes, problem *error) {
    ros_log *self = calloc(1, sizeof *self);
    if (!self) {
        input_close(source->in);
        problem_out_of_memory(error);
        return NULL;
    }
    self->notes = notes;
    if (ros_recording_open(&self->recording, source, &self->topics, notes->warnings, error))
        return self;
    ros_log_close(self);
    return NULL;
}

void ros_log_close(ros_log *self) {
    if (!self)
        return;
    ros_recording_close(&self->recording);
    ros_message_release(&self->message);
    buffer_release(&self->topics);
    buffer_release(&self->frames);
    free(self);
}

/* One odd message must not cost the log. False only if the fault is not the message's. */
static bool leave_out(ros_topic *topic, const problem *why) {
    if (topic->left_out++ == 0) {
        text_format(topic->fault, sizeof topic->fault, "%s", why->detail);
        text_make_printable(topic->fault);
    }
    return why->kind != PROBLEM_UNAVAILABLE;
}

static bool survey_message(ros_log *self, problem *error) {
    ros_message *message = &self->message;
    ros_topic *topic = message->topic;
    topic->messages++;
    if (!topic->wanted)
        return true;
    const bool decoded = ros_recording_decode(&self->recording, message, &self->frames, error);
    if (topic->kind == ROS_STATIC_TRANSFORMS)
        return decoded || leave_out(topic, error);
    if (decoded)
        span_copy(ros_bare_name(message->child_frame), topic->body_frame, ROS_NAME_SIZE);
    topic->wanted = !decoded;
    return true;
}

static void find_body_frame(ros_log *self) {
    for (size_t i = 0; i < ros_topic_count(&self->topics); i++) {
        const ros_topic *topic = ros_topic_at(&self->topics, i);
        if (topic->gives & MEMBER_BIT(MEMBER_ODOMETRY))
            memcpy(self->body_frame, topic->body_frame, sizeof self->body_frame);
    }
}

bool ros_log_survey(ros_log *self, const log_watcher *watcher, problem *error) {
    if (self->surveyed)
        return true;
    read_result result;
    size_t count = 0;
    while ((result = ros_recording_next(&self->recording, &self->message, error)) == READ_RECORD) {
        const bool tells = watcher && ++count % TELLING_INTERVAL == 0;
        if (!survey_message(self, error) ||
            (tells && !watcher->tell(watcher->context, 0, ros_log_share(self), error)))
            return false;
    }
    if (result == READ_FAILED)
        return false;
    problem ending = {0};
    if (result == READ_CUT_OFF)
        ending = *error;
    /* What is missing may be missing because of the damage. */
    const char *chunks = json_string_value(json_object_get(self->notes->warnings, "chunks"));
    const char *damage = result == READ_CUT_OFF ? ending.detail : chunks;
    if (!ros_choose(&self->topics, self->notes->options.topics, error))
        return damage && problem_prefix(error, "%s", damage);
    find_body_frame(self);
    ros_recording_rewind(&self->recording);
    self->surveyed = true;
    return true;
}

static void warn_of_topics(const ros_log *self) {
    for (size_t i = 0; i < ros_topic_count(&self->topics); i++) {
        const ros_topic *topic = ros_topic_at(&self->topics, i);
        char key[32];
        text_format(key, sizeof key, "faults of %zu", i);
        if (topic->left_out > 0)
            json_object_set_new(self->notes->warnings, key,
                                json_sprintf("%s: left out %zu of %zu messages; of the first, %s",
                                             topic->name, topic->left_out, topic->messages,
                                             topic->fault));
        text_format(key, sizeof key, "fixes of %zu", i);
        if (topic->without_fix > 0)
            json_object_set_new(self->notes->warnings, key,
                                json_sprintf("%s: no fix in %zu of %zu messages", topic->name,
                                             topic->without_fix, topic->messages));
    }
}

/* Leaves the record empty if the message has nothing to say. */
static bool convert(ros_log *self, record *out, problem *error) {
    ros_message *message = &self->message;
    ros_topic *topic = message->topic;
    if (!ros_recording_decode(&self->recording, message, &self->frames, error))
        return false;
    if (ros_lacks_fix(message)) {
        topic->without_fix++;
        return true;
    }
    if (!topic->described && (topic->kind == ROS_SCAN || topic->kind == ROS_RANGE))
        ros_describe_sensor(message, &self->frames, self->body_frame, self->notes);
    topic->described = true;
    return ros_fill_record(message, out, error);
}

read_result ros_log_next(ros_log *self, record *out, problem *error) {
    if (!ros_log_survey(self, NULL, error))
        return READ_FAILED;
    read_result result;
    while ((result = ros_recording_next(&self->recording, &self->message, error)) == READ_RECORD) {
        if (!self->message.topic->gives)
            continue;
        const bool converted = convert(self, out, error);
        if (converted && out->members != 0)
            return READ_RECORD;
        if (!converted && !leave_out(self->message.topic, error))
            return READ_FAILED;
        record_clear(out);
    }
    warn_of_topics(self);
    return result;
}

const char *ros_log_format(const ros_log *self) {
    return self->recording.format;
}

json_t *ros_log_topics(const ros_log *self) {
    return ros_topics_json(&self->topics);
}

double ros_log_share(const ros_log *self) {
    const double share = ros_recording_share(&self->recording);
    return self->surveyed ? SURVEY_SHARE + (1 - SURVEY_SHARE) * share : SURVEY_SHARE * share;
}
