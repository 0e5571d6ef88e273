/* What the estimates showed at the moment that an alarm began to hold. */
#ifndef SERVER_MISSION_ONSET_H
#define SERVER_MISSION_ONSET_H

#include "core/guidance/hazard.h"
#include "server/mission/estimates.h"
#include "server/store/store.h"

typedef struct {
    int alarm;
    cairn_time t;
    buffer evidence;   /* JSON */
    cairn_hazard trap; /* For an entrapment. */
} onset;

/* For estimates that are still being stepped. Lack of memory shows in `evidence`. */
onset onset_take(int alarm, estimates *latest, const settings *with);

/* Stores it for the alert that it raised. */
void onset_save(const onset *self, database *db, int64_t alert_id);

#endif
