/* A session's current rescues as the store has them, and the changes that are to go back to it.
 * Nothing that is decided takes effect until it has been saved and read again. */
#ifndef SERVER_MISSION_RESCUE_DOCKET_H
#define SERVER_MISSION_RESCUE_DOCKET_H

#include "server/mission/rescue/roll.h"

/* What is known about a rescue beyond the store. A restart loses it, and it is worked out again. */
typedef struct {
    buffer candidates;   /* See ranking.h. */
    uint64_t ranked_for; /* A hash of what they depend on, other than time. */
    bool timing;         /* Whether the next two have been set in this phase. */
    cairn_time since;    /* When the rescuer was at `anchor`; or the stuck rover was last seen. */
    cairn_point anchor;
    double seconds_tried; /* By the stuck rover, with its wheels turning. */
} rescue_notes;

typedef struct {
    stored_rescue stored;
    buffer history; /* Of rescue_events; those from `events_stored` on are new. */
    size_t events_stored;
    rescue_notes notes;

    /* Its last `extricate`, if it has had one. */
    command_event command;
    cairn_time command_expires_at;

    bool changed;
    bool send_command;
    command_status close_command; /* COMMAND_QUEUED to leave it as it is. */
} rescue;

/* Start from {0}. */
typedef struct {
    buffer rescues; /* Oldest first. */
    buffer troubles, hazards;
    buffer grounds; /* The cairn_hazard of each hazard. */
} docket;

static inline size_t docket_count(const docket *self) {
    return BUFFER_COUNT(rescue, &self->rescues);
}

static inline rescue *docket_at(const docket *self, size_t index) {
    return &BUFFER_ITEMS(rescue, &self->rescues)[index];
}

/* NULL if it has none of that id. */
rescue *docket_find(const docket *self, int64_t id);

/* The rescue that has this rover at work on it, or NULL. */
const rescue *docket_employer(const docket *self, const char *rover_name);

static inline bool rescue_has_rescuer_at_work(const rescue *self) {
    return self->stored.phase == RESCUE_APPROACHING || self->stored.phase == RESCUE_EXTRICATING;
}

/* Whether there is still anything to do about it. */
static inline bool rescue_is_open(const stored_rescue *self) {
    return self->entrapped || self->ended_at == CAIRN_NEVER;
}

/* Reads what the store has of one. */
rescue rescue_read(database *db, const stored_rescue *stored);
void rescue_release(rescue *self);

/* Replaces what it held, but for the notes. */
bool docket_read(docket *self, store *storage, int64_t session_id, problem *error);

/* Saves the changes, and starts a rescue for each rover that is stuck now and has none. `*changed`
 * says whether there was anything to save. */
bool docket_save(docket *self, struct mission *station, const roll *fleet, bool *changed,
                 problem *error);

void docket_release(docket *self);

#endif
