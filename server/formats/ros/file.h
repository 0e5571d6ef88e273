/* One file of a ROS log, which can be read any number of times. What cannot be read twice as it
 * is, a pipe or a compressed database, is first copied to a temporary file. */
#ifndef SERVER_FORMATS_ROS_FILE_H
#define SERVER_FORMATS_ROS_FILE_H

#include "server/formats/ros/container.h"

typedef struct {
    const ros_container *container;
    FILE *file;
    bool owns_file;
    double size;
    bag_database *database;
    bool cut_off; /* It was copied from data that stopped before its end. */
    void *state;  /* The container's, during a pass. */
} ros_file;

/* NULL if no container starts so. */
const ros_container *ros_container_of(span start);

/* Takes over the source's input, which a container must recognise. Close it after a failure too. */
bool ros_file_open(ros_file *self, const log_source *source, json_t *warnings, problem *error);
void ros_file_close(ros_file *self);

/* A pass runs between these two. The second may be called at any time. */
bool ros_file_begin(ros_file *self, ros_pass *pass, problem *error);
void ros_file_end(ros_file *self, ros_pass *pass);

read_result ros_file_next(ros_file *self, ros_pass *pass, ros_message *out, problem *error);

/* From 0 to 1, or NaN. */
double ros_file_share(const ros_file *self, const ros_pass *pass);

#endif
