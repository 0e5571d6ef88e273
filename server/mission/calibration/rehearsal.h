/* Runs the mobility estimator, the very one that raises alerts, along a stored log with settings
 * that need not be the rover's. It holds one part of the log at a time, and changes nothing. */
#ifndef SERVER_MISSION_CALIBRATION_REHEARSAL_H
#define SERVER_MISSION_CALIBRATION_REHEARSAL_H

#include "core/mobility/fit.h"
#include "server/mission/settings.h"

typedef struct {
    store *storage;
    settings settings;
    cairn_time last_t; /* Of the log at the outset, so that every run sees the same. */
    cairn_marks marks;
} rehearsal;

/* Replaces `tallies` with what the marked stretches hold. */
bool rehearsal_tally(const rehearsal *self, cairn_mobility_tallies *tallies, problem *error);

enum { LISTED_EPISODE_LIMIT = 1000 };

/* New JSON: the entrapments of the whole log, scored against the marks. */
json_t *rehearsal_score(const rehearsal *self, problem *error);

#endif
