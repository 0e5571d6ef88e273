/* The states of one lane's estimators, after one rover's records up to some time.
 *
 * Estimates are counted references. Only their sole owner may step them; once shared they never
 * change, so any thread may read them with no lock. To go on from shared ones, copy them. */
#ifndef SERVER_MISSION_ESTIMATES_H
#define SERVER_MISSION_ESTIMATES_H

#include <stdatomic.h>

#include "server/mission/estimator.h"

typedef struct {
    lane_id lane;
    uint64_t fingerprint; /* Of their settings. */
    int64_t revision;     /* Of the log that they were computed from. */
    cairn_time t;         /* Of the last record; CAIRN_DAWN before the first. */
    int64_t records;
    cairn_time alarm_since[ALARM_COUNT]; /* CAIRN_NEVER while it does not hold. */
    size_t bytes_unsaved, saved_size;    /* Of log since the last checkpoint; and of that. */
} progress;

typedef struct {
    atomic_size_t owners;
    progress at;
    void *states[ESTIMATOR_COUNT]; /* NULL for those that the lane does not run. */
} estimates;

/* These three return NULL when out of memory; load also for bytes that save did not write. */
estimates *estimates_start(lane_id lane, const settings *with);
estimates *estimates_copy(const estimates *source);
estimates *estimates_load(span saved);

void estimates_save(const estimates *self, buffer *out);

/* Both take NULL. */
estimates *estimates_share(estimates *self);
void estimates_release(estimates *self);

static inline cairn_pose estimates_pose(const estimates *self) {
    return cairn_pose_belief_mean(
        &((const cairn_pose_filter *)self->states[ESTIMATOR_POSE])->belief);
}

static inline const cairn_mobility *estimates_mobility(const estimates *self) {
    return self->states[ESTIMATOR_MOBILITY];
}

/* After a failure they are good only for releasing. */
bool estimates_step(estimates *self, const settings *with, const instant *now, problem *error);

/* Call before they are reported, shared or saved. */
bool estimates_finish(estimates *self, const settings *with, problem *error);

/* Sets `t` and the estimators' members of a rover's state. A lane that has nothing is NULL. */
void estimates_report(estimates *const shown[LANE_COUNT], json_t *state);

#endif
