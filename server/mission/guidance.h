/* What a rover with a task is advised to do, and what keeps it from that task.
 *
 * Advice is not an estimate. It answers the present, from what all the session's rovers know just
 * now, and is never replayed. Only how a task ended is kept. A lane that has a `guide` works it out
 * whenever it reaches the log's end. */
#ifndef SERVER_MISSION_GUIDANCE_H
#define SERVER_MISSION_GUIDANCE_H

#include "server/mission/commands/mailbox.h"
#include "server/mission/estimates.h"
#include "server/mission/task.h"
#include "server/store/rescues.h"

struct rover;

/* A rescuer's part in a rescue. It stands in front of the rover's own task, which goes on after it.
 */
typedef struct {
    int64_t rescue;  /* 0 for none. */
    uint64_t serial; /* Tells it from an earlier one for the same rescue. */
    int64_t own_task, command_id;
    rescue_step phase;
    char target[NAME_SIZE];
    bool has_target; /* Not while the stuck rover's estimates are being restored. */
    cairn_neighbour stuck;
} sortie;

/* What a rescue wants of the stuck rover. */
typedef enum { TETHER_WHILE_STUCK, TETHER_FAST, TETHER_LOOSE } tether;

/* A rover's share, under the mission's lock. Start from {0}. */
typedef struct {
    bool ever; /* It has, or may have, something to be guided through. */
    task task;
    sortie sent;
    tether tether;
    cairn_guidance *shown; /* For the sortie, else for a running task; NULL until planned. */
    cairn_time shown_t;
} guidance;

/* One slice's share. Start from {0}. */
typedef struct {
    task task;
    sortie sent;
    tether tether;
    bool stopped;
    buffer hazards; /* Of cairn_hazard. */

    bool ended;
    cairn_guidance *guidance;
    cairn_time t;
} leg;

struct lane_guide {
    /* After every step: a rover may pass its goal in the middle of a batch. */
    void (*watch)(leg *self, const estimates *latest, const settings *with);
    /* At the log's end. Fills in the leg's guidance, if there is any to give. */
    bool (*advise)(leg *self, struct rover *guided, estimates *latest, const settings *with,
                   problem *error);
};

/* Needs the lock. Takes all but the task, which is read with the log. */
void leg_begin(leg *self, const struct rover *guided);
void leg_release(leg *self);

/* An operator who gives a rescuer another task calls it off. */
static inline bool sortie_stands(const sortie *self, const task *own) {
    return self->rescue != 0 && self->own_task == own->stored.id;
}

/* Whether the rover is to stand still: it is stopped, or stuck. */
bool leg_is_held(const leg *self, const estimates *latest);

static inline cairn_hazards hazards_in(const buffer *list) {
    return (cairn_hazards){BUFFER_ITEMS(const cairn_hazard, list),
                           BUFFER_COUNT(cairn_hazard, list)};
}

/* `reason` may be NULL. The second stores the end, if there has been one. */
void leg_end(leg *self, task_status status, cairn_time t, const char *reason);
bool leg_store_end(leg *self, store *storage, problem *error);

/* The rest need the lock. Neither of the first two replaces a newer task. */
void guidance_show(guidance *self, leg *done);
void guidance_show_task(guidance *self, const task *current);

/* Replaces the sortie. `serial` is used if it is a new one. */
void guidance_send(guidance *self, const sortie *next, uint64_t serial);

/* Sets `task`, `advice` and `hold`. `motion` is NULL before any record. */
void guidance_report(const guidance *self, const mailbox *mail, const estimates *motion,
                     json_t *state);

void guidance_release(guidance *self);

#endif
