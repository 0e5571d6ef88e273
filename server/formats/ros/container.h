/* What the containers of ROS messages have in common: each reads one file, from start to end. */
#ifndef SERVER_FORMATS_ROS_CONTAINER_H
#define SERVER_FORMATS_ROS_CONTAINER_H

#include "server/formats/log_reader.h"
#include "server/formats/ros/inflation.h"
#include "server/formats/ros/stream.h"
#include "server/formats/ros/topics.h"
#include "server/store/bag_database.h"

/* One pass through a log. */
typedef struct {
    buffer *topics;
    json_t *warnings;
    bool is_first;
    size_t damaged_chunks, strays;

    /* The file in hand, as one of these three. */
    ros_stream file;
    input *text;
    bag_database *database;

    buffer channels; /* By the file's number for one, its topic's place plus 1, as a uint16_t. */
    ros_stream chunk;
    uint64_t record_at; /* Where the file's latest record, or chunk, began. */
    bool chunk_is_cut;
    bool is_whole; /* What marks the file's end has been seen. */
} ros_pass;

typedef enum { SOURCE_BYTES, SOURCE_TEXT, SOURCE_DATABASE } ros_source;

typedef struct {
    const char *name;
    ros_source source;
    bool (*recognises)(span start);
    size_t state_size; /* It starts as zeros. */
    /* Sets the topic and the time of reception, and the payload if the topic is wanted. */
    read_result (*next)(void *state, ros_pass *pass, ros_message *out, problem *error);
    /* For a container whose messages have no payload; else NULL. */
    bool (*decode)(void *state, ros_message *message, problem *error);
    void (*release)(void *state); /* May be NULL. */
} ros_container;

extern const ros_container ros_bag, ros_mcap, ros_db3, ros_rostopic_csv, ros_plotjuggler_csv;

bool ros_channel_add(ros_pass *self, uint64_t id, span name, span type, ros_encoding encoding,
                     problem *error);

/* NULL, with a warning, if the file has not declared it. */
ros_topic *ros_channel_topic(ros_pass *self, uint64_t id);

/* Reads one record of a bag or an MCAP file, and sets the topic if it is a message. */
typedef bool ros_record_reader(void *state, ros_pass *pass, ros_stream *from, ros_message *out,
                               problem *error);

/* Reads records, in and out of chunks, up to the next message. */
read_result ros_walk(ros_pass *self, ros_record_reader *read, void *state, ros_message *out,
                     problem *error);

typedef struct {
    ros_codec codec;
    uint64_t stored, size; /* Before and after inflating. */
    uint32_t crc;          /* 0 for none. */
} ros_chunk;

/* Takes a chunk's data from the file, for ros_walk to read. One that is damaged is left out with a
 * warning, and one that is cut off gives what it has. */
bool ros_chunk_enter(ros_pass *self, const ros_chunk *chunk, problem *error);

/* Takes the payload of a message whose topic is wanted, and passes over any other. */
bool ros_take_payload(ros_stream *from, uint64_t size, ros_message *out, problem *error);

#endif
