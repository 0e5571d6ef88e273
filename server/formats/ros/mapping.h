/* From a decoded message to a record and a sensor, whatever container it came in. */
#ifndef SERVER_FORMATS_ROS_MAPPING_H
#define SERVER_FORMATS_ROS_MAPPING_H

#include "server/formats/log_reader.h"
#include "server/formats/ros/topics.h"

bool ros_lacks_fix(const ros_message *message);

/* Fills a cleared record with what the message's topic gives, and finishes it. */
bool ros_fill_record(const ros_message *message, record *out, problem *error);

/* Describes the sensor of a scan or a range. `body` is the frame that the odometry follows. */
void ros_describe_sensor(const ros_message *message, const buffer *frames, const char *body,
                         log_notes *notes);

#endif
