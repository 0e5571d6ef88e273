/* Finds ROS messages in the header of a CSV from `rostopic echo -p` or PlotJuggler. Neither names
 * types, so they are told by their fields. */
#ifndef SERVER_FORMATS_ROS_TABLE_HEADER_H
#define SERVER_FORMATS_ROS_TABLE_HEADER_H

#include "server/formats/csv.h"
#include "server/formats/ros/topics.h"

#define NO_COLUMN SIZE_MAX

/* Where one topic's message stands in a row. */
typedef struct {
    size_t topic;
    size_t marker; /* A row holds a message if this cell is not empty. */
    size_t stamp, stamp_nanoseconds;
    size_t number[ROS_NUMBER_COUNT];
    buffer ranges; /* Of size_t. */
} table_topic;

typedef struct {
    size_t width;
    buffer topics; /* Of table_topic. */
} table_header;

/* Adds what it finds to `topics`. A file from rostopic has one, and does not name it. */
bool table_header_read(const csv_row *row, bool from_rostopic, buffer *topics, table_header *out,
                       problem *error);

void table_header_release(table_header *self);

#endif
