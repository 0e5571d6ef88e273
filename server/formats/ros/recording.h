/* The messages of a ROS log in their order, whether it is one file or a folder of them. */
#ifndef SERVER_FORMATS_ROS_RECORDING_H
#define SERVER_FORMATS_ROS_RECORDING_H

#include "server/formats/ros/file.h"

/* Start from {0}. */
typedef struct {
    const char *format;
    buffer paths; /* A folder's files, each in PATH_MAX bytes. */
    size_t part;
    FILE *part_file;
    ros_file file;
    ros_pass pass;
} ros_recording;

/* Takes over the source's input. Close it after a failure too. */
bool ros_recording_open(ros_recording *self, const log_source *source, buffer *topics,
                        json_t *warnings, problem *error);
void ros_recording_close(ros_recording *self);

/* Starts the second pass. */
void ros_recording_rewind(ros_recording *self);

/* A file that is cut off gives a warning, and does not stop those after it. The last gives
 * READ_CUT_OFF. */
read_result ros_recording_next(ros_recording *self, ros_message *out, problem *error);

/* Decodes that message, whose topic must be wanted. Static transforms go to `frames`. */
bool ros_recording_decode(ros_recording *self, ros_message *message, buffer *frames,
                          problem *error);

/* Of this pass, from 0 to 1, or NaN. */
double ros_recording_share(const ros_recording *self);

#endif
