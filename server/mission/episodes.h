/* Keeps the stored alerts in step with the alarms that a stretch of the log gives.
 *
 * An *episode* is a time during which an alarm holds. The same stretch may be run many times, with
 * more records or other settings, and give episodes that differ a little. Each takes over the alert
 * that it overlaps, with its id and acknowledgement, so an alert is raised only once. One that no
 * episode supports any more is marked as withdrawn. */
#ifndef SERVER_MISSION_EPISODES_H
#define SERVER_MISSION_EPISODES_H

#include "server/mission/estimates.h"

typedef struct {
    lane_id lane;
    alarm_label labels[ALARM_COUNT];
    cairn_time from, to;           /* The stretch: after the first, up to the second. */
    cairn_time since[ALARM_COUNT]; /* As last seen. */
    buffer spans[ALARM_COUNT];     /* An alert_span for each episode that has ended. */
    buffer onsets;                 /* Of the episodes that began in the stretch. */
} episodes;

/* `with` must hold until they are released. */
episodes episodes_start(const progress *at, const settings *with);

/* Call after every step. */
void episodes_watch(episodes *self, estimates *latest, const settings *with);

/* Ends the stretch, and amends the rover's alerts and their evidence. `*changed` says whether it
 * did. */
bool episodes_record(episodes *self, store *storage, int64_t rover, bool *changed, problem *error);

void episodes_release(episodes *self);

#endif
