/* Reads a ROS map: the YAML file and the image that map_server and Nav2 load. */
#ifndef SERVER_FORMATS_ROS_MAP_H
#define SERVER_FORMATS_ROS_MAP_H

#include "core/occupancy/prior_map.h"
#include "server/base/buffer.h"

#define ROS_MAP_FILES_LIMIT (64 * MIB) /* Both together. */
#define ROS_MAP_YAML_LIMIT (64 * KIB)

enum { ROS_MAP_NAME_SIZE = 1024 };

typedef struct {
    span yaml, image;
} ros_map_files;

typedef enum { ROS_MAP_TRINARY, ROS_MAP_SCALE, ROS_MAP_RAW } ros_map_mode;

typedef struct {
    char image[ROS_MAP_NAME_SIZE]; /* As the YAML names it. No file is opened by this name. */
    ros_map_mode mode;
    bool negate;
    double occupied_above, free_below;
    cairn_picture picture;
} ros_map;

/* Tells which file is which, by their content. */
bool ros_map_sort_files(span one, span other, ros_map_files *files, problem *error);

/* The caller releases the map, after a failure too. */
bool ros_map_read(ros_map_files files, ros_map *self, problem *error);
void ros_map_release(ros_map *self);

#endif
