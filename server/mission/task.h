/* What an operator can tell a rover to do. */
#ifndef SERVER_MISSION_TASK_H
#define SERVER_MISSION_TASK_H

#include <jansson.h>

#include "core/guidance/pilot.h"
#include "core/route/tracker.h"
#include "server/store/tasks.h"

typedef enum { TASK_IDLE, TASK_GOTO, TASK_EXPLORE, TASK_REPEAT, TASK_SURVEY } task_kind;

/* {0} is the idleness of a rover that never had a task. */
typedef struct {
    stored_task stored;
    task_kind kind;
    cairn_point goal;
    bool has_area; /* Of its own, within the session's. */
    cairn_box area;
    int entropy, seed; /* `entropy` is 1 for the randomised start. */
    char route[NAME_SIZE];
    cairn_sensor_model sensor_model;
    cairn_confidence_model confidence_model;
    char field[NAME_SIZE];
    double until; /* A share of the prior's variance. */
    double from;  /* NaN if not given. */
} task;

const char *task_kind_name(task_kind kind);

/* Reads all but `stored`. */
bool task_read(const json_t *given, task *out, problem *error);

/* The same from `stored`. */
bool task_read_stored(task *self, problem *error);

/* The task that is in force after the record at `t`. */
bool task_load(database *db, int64_t rover, cairn_time t, task *out, problem *error);

static inline bool task_is_running(const task *self) {
    return self->kind != TASK_IDLE && self->stored.status == TASK_RUNNING;
}

/* A repeat is guided by the route lane instead. */
static inline bool task_needs_pilot(const task *self) {
    return task_is_running(self) && self->kind != TASK_REPEAT;
}

static inline bool task_covers_area(const task *self) {
    return self->kind == TASK_EXPLORE || self->kind == TASK_SURVEY;
}

/* A survey's has no goal yet. */
cairn_errand task_errand(const task *self, cairn_box session_area);

/* `advised` is NULL while there is no guidance. The other two give parts of the first. */
json_t *task_json(const task *self, const cairn_guidance *advised);
json_t *task_guidance_json(const cairn_guidance *advised);
json_t *task_path_json(const cairn_path *path);

#endif
