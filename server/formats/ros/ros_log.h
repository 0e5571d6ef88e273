/* Records from a ROS log, in two passes. The first finds the topics and the fixed frames, which
 * decide what the messages mean; the second converts them. */
#ifndef SERVER_FORMATS_ROS_ROS_LOG_H
#define SERVER_FORMATS_ROS_ROS_LOG_H

#include "server/formats/log_reader.h"

typedef struct ros_log ros_log;

/* The name of the format that starts so, or NULL. With `columns` named, CSV is left to its own
 * reader. */
const char *ros_log_recognises(span start, const log_options *options);

/* Takes over the source's input, even on failure. `notes` must outlive it. */
ros_log *ros_log_open(const log_source *source, log_notes *notes, problem *error);
void ros_log_close(ros_log *self);

/* These are as those of log_reader.h. */
bool ros_log_survey(ros_log *self, const log_watcher *watcher, problem *error);
read_result ros_log_next(ros_log *self, record *out, problem *error);
const char *ros_log_format(const ros_log *self);
json_t *ros_log_topics(const ros_log *self);
double ros_log_share(const ros_log *self);

#endif
