/* How a session's rovers stand at one moment, as far as rescues care. */
#ifndef SERVER_MISSION_RESCUE_ROLL_H
#define SERVER_MISSION_RESCUE_ROLL_H

#include "server/mission/guidance.h"
#include "server/mission/surroundings.h"

struct session;

typedef struct {
    int64_t id, task_id;
    char name[NAME_SIZE];
    cairn_vehicle vehicle;
    bool starting; /* It has records, and its lanes do not show them yet. */
    bool live;     /* What it shows is the present, not a past that is being worked through. */
    bool placed, stopped, has_task, repeating, wheels_turn;
    bool stuck, lost, silent;
    cairn_time t;
    cairn_pose pose;

    /* Its sortie, and what the pilot last made of that. */
    sortie sent;
    cairn_outcome outcome;
    const char *delay; /* Why it failed, or waits; or NULL. */
    double to_go;      /* m; NaN until planned. */
    json_t *path;      /* NULL until planned. */
} member;

/* Start from {0}. */
typedef struct {
    int64_t session_id;
    buffer members;      /* In the order of their names. */
    surroundings around; /* With no neighbours. */
    bool charted;
} roll;

/* Needs the lock. The caller releases it, after a failure too. */
bool roll_take(roll *self, const struct session *source, problem *error);
void roll_release(roll *self);

/* Adds what the open alerts say. */
void roll_note_troubles(roll *self, const buffer *troubles);

static inline size_t roll_count(const roll *self) {
    return BUFFER_COUNT(member, &self->members);
}

static inline member *roll_at(const roll *self, size_t index) {
    return &BUFFER_ITEMS(member, &self->members)[index];
}

/* NULL if there is none. */
member *roll_find(const roll *self, const char *name);
member *roll_find_id(const roll *self, int64_t id);

static inline cairn_neighbour member_as_neighbour(const member *self) {
    return (cairn_neighbour){.position = cairn_position(self->pose),
                             .radius = self->vehicle.radius};
}

#endif
