/* What the readers of a ROS map's files share. Not for other callers. */
#ifndef SERVER_FORMATS_ROS_MAP_PARTS_H
#define SERVER_FORMATS_ROS_MAP_PARTS_H

#include "server/formats/ros_map.h"

/* From 0 for black or clear to 1 for white or opaque. */
typedef struct {
    double grey, alpha;
    bool has_alpha;
} ros_map_shade;

/* Fills in all but the picture's size and pixels. */
bool ros_map_read_yaml(span file, ros_map *self, problem *error);

/* These follow it, and fill in the rest through the three below. */
bool ros_map_read_pgm(span file, ros_map *self, problem *error);
bool ros_map_read_png(span file, ros_map *self, problem *error);

bool ros_map_set_size(ros_map *self, size_t width, size_t height, problem *error);
bool ros_map_allocate(ros_map *self, problem *error);

/* Rows count from the top, as in the image. */
void ros_map_paint(ros_map *self, size_t column, size_t row, ros_map_shade shade);

#endif
