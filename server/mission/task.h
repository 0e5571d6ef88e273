/* What an operator can tell a rover to do. */
#ifndef SERVER_MISSION_TASK_H
#define SERVER_MISSION_TASK_H

#include <jansson.h>

#include "core/guidance/pilot.h"
#include "server/store/tasks.h"

typedef enum { TASK_IDLE, TASK_GOTO, TASK_EXPLORE } task_kind;

/* {0} is the idleness of a rover that never had a task. */
typedef struct {
    stored_task stored;
    task_kind kind;
    cairn_point goal;
    bool has_area; /* Of its own, within the session's. */
    cairn_box area;
    int entropy, seed; /* `entropy` is 1 for the randomised start. */
    double from;       /* NaN if not given. */
} task;

/* Reads all but `stored`. */
bool task_read(const json_t *given, task *out, problem *error);

/* The task that is in force after the record at `t`. */
bool task_load(database *db, int64_t rover, cairn_time t, task *out, problem *error);

static inline bool task_needs_guidance(const task *self) {
    return self->kind != TASK_IDLE && self->stored.status == TASK_RUNNING;
}

cairn_errand task_errand(const task *self, cairn_box session_area);

/* `guidance` is NULL while there is none. */
json_t *task_json(const task *self, const cairn_guidance *guidance);

#endif
