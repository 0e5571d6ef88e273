/* Going through a stretch of a rover's log, record by record. Safe from any thread. */
#ifndef SERVER_MISSION_LOG_WALK_H
#define SERVER_MISSION_LOG_WALK_H

#include "server/record/packed.h"
#include "server/store/store.h"

typedef struct {
    int64_t rover;
    cairn_time from, to; /* Inclusive. */
} log_stretch;

/* The frame holds until it returns. False ends the walk. */
typedef bool frame_visitor(void *context, const frame *next, problem *error);

/* In order of time, and no further than the log went when the walk began. No read is open during a
 * visit, so the visitor may use the store. Fails if the rover is deleted on the way. */
bool log_walk(store *storage, log_stretch wanted, frame_visitor *visit, void *context,
              problem *error);

#endif
