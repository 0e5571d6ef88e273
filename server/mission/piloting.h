/* Guidance for a rover that has a task, run by its map lane whenever that reaches the log's end.
 *
 * Advice is not an estimate. It answers the present, from what all the session's rovers know just
 * now, and is never replayed. Only how a task ended is kept. */
#ifndef SERVER_MISSION_PILOTING_H
#define SERVER_MISSION_PILOTING_H

#include "core/guidance/surveyor.h"
#include "server/mission/estimates.h"
#include "server/mission/task.h"

struct rover;

/* A rover's share of this. Start from {0}. */
typedef struct {
    /* Under the mission's lock. */
    bool ever; /* It has, or may have, a task to be guided through. */
    task task;
    cairn_guidance *shown; /* NULL unless the task is running, and has been planned for. */
    cairn_time shown_t;

    /* The map lane's own. */
    cairn_pilot *pilot;
    int64_t pilot_task;
    uint64_t pilot_fingerprint;
    cairn_box pilot_area;
    cairn_surveyor surveyor; /* It lasts as long as the pilot. */

    cairn_pace repeat_pace; /* The route lane's own. */
} piloting;

/* One slice's share. Start from {0}. */
typedef struct {
    task task;
    bool ended;
    cairn_guidance *guidance;
    cairn_time t;
} leg;

/* `reason` may be NULL. The second stores the end, if there has been one. */
void leg_end(leg *self, task_status status, cairn_time t, const char *reason);
bool leg_store_end(leg *self, store *storage, problem *error);

/* Call after every step: a rover may pass its goal in the middle of a batch. */
void piloting_watch(leg *self, const estimates *latest, const settings *with);

/* Plans, if `latest` are at the log's end. Takes the lock itself. */
bool piloting_guide(leg *self, struct rover *guided, estimates *latest, const settings *with,
                    bool at_end, problem *error);

/* These two need the lock. Neither replaces a newer task. The first takes over the guidance. */
void piloting_show(piloting *self, leg *done);
void piloting_show_task(piloting *self, const task *current);

/* Sets `task` and `advice`, for a rover whose last record is at `t`. Needs the lock. */
void piloting_report(const piloting *self, cairn_time t, json_t *state);

void piloting_release(piloting *self);

/* The range sensors that look most nearly forwards: those of the navigation network. */
typedef struct {
    size_t count;
    const char *names[CAIRN_NAVIGATION_SENSORS];
    size_t indices[CAIRN_NAVIGATION_SENSORS];
    double reach;
} forward_sensors;

forward_sensors piloting_sensors(const rover_description *described);

#endif
