/* A channel is one named entry that a rover has sent, such as scans.lidar or values.battery. */
#ifndef SERVER_RECORD_CHANNEL_H
#define SERVER_RECORD_CHANNEL_H

#include "server/record/record.h"

enum { CHANNEL_LIMIT = 4096 }; /* For one rover. */

typedef struct {
    record_member member;
    char name[NAME_SIZE];
} channel;

/* `channels` is a buffer of them, sorted by member and name as a record's entries are. */

/* Whether it is there; `index` is where it is, or where it belongs. */
bool channels_find(const buffer *channels, record_member member, const char *name, size_t *index);

/* Adds one unless it is there. Fails past CHANNEL_LIMIT. */
bool channels_add(buffer *channels, record_member member, const char *name, problem *error);

#endif
