/* Tasks, and how they ended. Both are facts: recomputing changes neither. */
#ifndef SERVER_STORE_TASKS_H
#define SERVER_STORE_TASKS_H

#include "server/store/store.h"

typedef enum { TASK_RUNNING, TASK_DONE, TASK_FAILED } task_status;

extern const char *const task_status_names[]; /* Ends with NULL. */

typedef struct {
    int64_t id;            /* 0 for a rover that never had one. */
    char description[512]; /* JSON */
    int64_t route_id;      /* The version of the route that it repeats; 0 for none. */
    cairn_time from;       /* The first time that it applies to. */
    char set_by[NAME_SIZE];
    cairn_time set_at;
    task_status status;
    cairn_time ended_t; /* CAIRN_NEVER while it runs. */
    char reason[128];
} stored_task;

/* Sets the task's id. */
void tasks_add(database *db, int64_t rover, stored_task *task);

/* The newest task that applies to the record after the one at `t`. Its id is 0 if there is none. */
void tasks_in_force(database *db, int64_t rover, cairn_time t, stored_task *found);

/* Appends that one for `after`, and the newer ones that apply by the record after `until`. */
void tasks_between(database *db, int64_t rover, cairn_time after, cairn_time until, buffer *found);

bool tasks_ever_repeated(database *db, int64_t rover);

/* Whether the rover has a task that is to begin later than that. */
bool tasks_pending(database *db, int64_t rover, cairn_time t);

/* Stores the status, time and reason of a task that was running. */
void tasks_end(database *db, const stored_task *task);

#endif
