/* The fixed frames of a rover, from /tf_static, and where a sensor sits among them. */
#ifndef SERVER_FORMATS_ROS_FRAMES_H
#define SERVER_FORMATS_ROS_FRAMES_H

#include "server/formats/ros/topics.h"

typedef struct {
    double rotation[3][3], offset[3];
} ros_placement;

/* `frames` is a buffer that only these two read. The message places its child frame in its frame,
 * and replaces any earlier word on that child. One that is not a placement is ignored. */
void ros_frames_add(buffer *frames, const ros_message *transform);

/* Places `frame` in the base frame: `body` if the two are linked, or else base_link or
 * base_footprint. Failing those it is false, and places it in `root`, the top of its tree. */
bool ros_frames_place(const buffer *frames, span frame, const char *body, ros_placement *placement,
                      span *root);

#endif
