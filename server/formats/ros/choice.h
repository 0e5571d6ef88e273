/* Which topic gives which member of the records. */
#ifndef SERVER_FORMATS_ROS_CHOICE_H
#define SERVER_FORMATS_ROS_CHOICE_H

#include <jansson.h>

#include "server/formats/ros/topics.h"

/* Sets `gives` and `entry` of the counted topics: as the user has `named` them (which may be NULL),
 * and else wherever there is one candidate. After a failure, what could be settled is still set. */
bool ros_choose(buffer *topics, const json_t *named, problem *error);

/* A new array of {name, type, messages, gives, could_give}. */
json_t *ros_topics_json(const buffer *topics);

#endif
