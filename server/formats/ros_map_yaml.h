/* A ROS map's YAML file: where the image lies, and what its greys mean. Only for ros_map.c. */
#ifndef SERVER_FORMATS_ROS_MAP_YAML_H
#define SERVER_FORMATS_ROS_MAP_YAML_H

#include "server/formats/ros_map.h"

/* Fills in all but the picture's size and pixels. */
bool ros_map_read_yaml(span file, ros_map *self, problem *error);

#endif
