/* Decodes the messages that Cairn uses, as ROS 1 and as CDR serialise them. */
#ifndef SERVER_FORMATS_ROS_PAYLOAD_H
#define SERVER_FORMATS_ROS_PAYLOAD_H

#include "server/formats/ros/topics.h"

/* Fills in the message from its payload. Static transforms go to `frames` instead. */
bool ros_payload_decode(ros_message *message, buffer *frames, problem *error);

#endif
