/* The compressions of chunks and messages. */
#ifndef SERVER_FORMATS_ROS_INFLATION_H
#define SERVER_FORMATS_ROS_INFLATION_H

#include "server/base/buffer.h"

/* The most that a chunk, or a message that is used, may take: stored or inflated. */
#define ROS_CHUNK_LIMIT (128 * MIB)

typedef enum { CODEC_NONE, CODEC_BZ2, CODEC_LZ4, CODEC_ZSTD } ros_codec;

/* By its name in a bag or an MCAP file. */
bool ros_codec_named(span name, ros_codec *codec, problem *error);

/* Replaces the content of `out`, which grows only as the data does. Data that is damaged, stops
 * early or passes `limit` is PROBLEM_MALFORMED, and leaves what came before that. */
bool ros_inflate(ros_codec codec, span stored, size_t limit, buffer *out, problem *error);

#endif
