/* A rover's estimates as they stood at an earlier time, by the records that the log has now.
 *
 * They are run again from the checkpoint before that time, so the cost does not grow with the log.
 * The last few are kept, since whoever plays a session back asks next for a moment later. */
#ifndef SERVER_MISSION_PAST_RECALL_H
#define SERVER_MISSION_PAST_RECALL_H

#include "server/mission/estimates.h"
#include "server/mission/mission.h"

enum { RECALLED_LIMIT = 48 };

/* Under the mission's lock. Start from {0}. */
typedef struct {
    struct {
        int64_t rover_id;
        estimates *kept; /* NULL where there is room. */
        uint64_t used;
    } slots[RECALLED_LIMIT];
    uint64_t uses;
} recollections;

void recollections_forget(recollections *self, int64_t rover_id);
void recollections_release(recollections *self);

/* Takes the lock itself. `*out` is NULL if the rover has no record by then, or no such lane. The
 * caller releases it. */
bool mission_recall(mission *self, address who, lane_id which, cairn_time at, estimates **out,
                    problem *error);

#endif
