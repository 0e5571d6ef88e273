/* The places from which one rover's lane can resume: a few recent estimates in memory, and
 * checkpoints on disk.
 *
 * This is the one mechanism behind new records, late ones, a restart and a changed description.
 * Each only changes which estimates are the latest that the log and the settings still bear out. */
#ifndef SERVER_MISSION_HISTORY_H
#define SERVER_MISSION_HISTORY_H

#include "server/mission/estimates.h"
#include "server/store/checkpoints.h"

enum { HISTORY_LENGTH = 8 };

/* For one thread at a time. Start from {0}, with the first two members set. */
typedef struct {
    lane_id lane;
    checkpoints *saved;
    size_t count;
    estimates *recent[HISTORY_LENGTH + 1]; /* Oldest first. */
} history;

/* Forgets what is stale, and returns a private copy of the latest estimates that hold: new ones if
 * none do. `revision` is the log's, as `db` sees it. NULL when out of memory. */
estimates *history_resume(history *self, database *db, const settings *with, int64_t revision);

/* Shares `latest`, which its caller still owned alone, and saves a checkpoint if one is due. */
void history_add(history *self, int64_t rover, estimates *latest);

void history_release(history *self);

/* Saves estimates that are about to leave memory. False if the cache has not taken them. */
bool history_save_parting(checkpoints *saved, int64_t rover, const estimates *latest);

/* Private estimates from the last sound checkpoint at or before `t`, or new ones. */
estimates *history_restore(checkpoints *saved, lane_id lane, database *db, const settings *with,
                           cairn_time t);

/* The same, but from `nearer`, which may be NULL, if that still holds and is the later. */
estimates *history_recall(checkpoints *saved, lane_id lane, database *db, const settings *with,
                          const estimates *nearer, cairn_time t);

#endif
