/* All of a rover's records that share one time: the unit that estimators step by.
 *
 * They are ordered by content, not by arrival, and an estimator sees them together. So a fix and a
 * scan give the same map whether they came in one record or two, and in whichever order. */
#ifndef SERVER_MISSION_INSTANT_H
#define SERVER_MISSION_INSTANT_H

#include "core/pose/reckoning.h"
#include "server/record/packed.h"

/* Reused from one to the next. Start from {0}. */
typedef struct {
    cairn_time t;
    unsigned members; /* Of all its records. */
    size_t count;
    buffer records, frames;
} instant;

/* Takes the first instant off `frames`, which must not be empty. */
bool instant_take(instant *self, span *frames, problem *error);

static inline const record *instant_record(const instant *self, size_t index) {
    return &BUFFER_ITEMS(const record, &self->records)[index];
}

/* The first record that has the member, or NULL. */
const record *instant_find(const instant *self, record_member member);

/* Fills `twist` from MEMBER_WHEEL or MEMBER_MEASURED and returns it; NULL if there is none. */
const cairn_twist *instant_twist(const instant *self, record_member member, cairn_twist *twist);

typedef struct {
    cairn_pose odometry;
    cairn_twist wheel, measured;
} reported_motion;

/* Points into `room` for whichever of the three was sent. */
cairn_motion instant_motion(const instant *self, reported_motion *room);

void instant_release(instant *self);

#endif
