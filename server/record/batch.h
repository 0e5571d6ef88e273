/* Records on their way to the store: packed, with a summary of what they hold. */
#ifndef SERVER_RECORD_BATCH_H
#define SERVER_RECORD_BATCH_H

#include "server/record/channel.h"
#include "server/record/packed.h"

/* The earliest GNSS fix of some records. */
typedef struct {
    cairn_time t; /* CAIRN_NEVER if there is none. */
    double lat, lon;
} first_fix;

typedef struct {
    buffer packed; /* In order of arrival. */
    size_t count;
    unsigned slots; /* Every SLOT_BIT that some record has. */
    unsigned members;
    buffer channels;
    first_fix fix;
} batch;

batch batch_empty(void);
bool batch_add(batch *self, const record *next, problem *error);
void batch_release(batch *self);

/* The earlier of two. Position breaks a tie, so that the order of arrival never does. */
first_fix first_fix_of(first_fix a, first_fix b);

#endif
