/* Which rovers could come to a stuck one, cheapest path first. */
#ifndef SERVER_MISSION_RESCUE_RANKING_H
#define SERVER_MISSION_RESCUE_RANKING_H

#include "core/guidance/approach.h"
#include "server/mission/rescue/docket.h"

typedef enum {
    EXCLUDED_NOT,
    EXCLUDED_NO_PATH,
    EXCLUDED_DISTANT,
    EXCLUDED_BUSY,
    EXCLUDED_REPEATING,
    EXCLUDED_STOPPED,
    EXCLUDED_STUCK,
    EXCLUDED_LOST,
    EXCLUDED_SILENT,
} exclusion;

/* A word for programs; and what follows the rover's name, for people. NULL for EXCLUDED_NOT. */
const char *exclusion_name(exclusion why);
const char *exclusion_phrase(exclusion why);

/* What keeps a rover from any rescue at all, whatever else it is doing. */
exclusion member_unfitness(const member *self);

typedef struct {
    char name[NAME_SIZE];
    exclusion excluded;
    bool tried;
    cairn_time t; /* The rover's, when it was ranked. */
    double speed;
    cairn_approach way; /* Only if it is not excluded. */
} candidate;

/* Brings the rescue's candidates up to date, planning again only if something has changed. */
bool ranking_update(rescue *self, const docket *current, roll *fleet, problem *error);

static inline size_t candidate_count(const rescue *self) {
    return BUFFER_COUNT(candidate, &self->notes.candidates);
}

static inline candidate *candidate_at(const rescue *self, size_t index) {
    return &BUFFER_ITEMS(candidate, &self->notes.candidates)[index];
}

#endif
