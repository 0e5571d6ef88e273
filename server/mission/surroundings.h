/* What the rest of a session knows, shared so that planning needs no lock. Start from {0}. */
#ifndef SERVER_MISSION_SURROUNDINGS_H
#define SERVER_MISSION_SURROUNDINGS_H

#include "core/guidance/pilot.h"
#include "server/mission/estimators/session_atlas.h"

struct rover;

typedef struct {
    char session_name[NAME_SIZE];
    session_view maps;
    session_atlas ground; /* Once charted. */
    buffer neighbours;    /* Of cairn_neighbour. */
} surroundings;

/* Needs the lock. False for a rover that nothing has placed, which is only at the origin of a frame
 * of its own. */
bool rover_as_neighbour(const struct rover *seen, cairn_neighbour *out);

/* Takes the lock itself. `latest` replaces what the rover's map lane shows. */
bool surroundings_take(surroundings *self, const struct rover *guided, estimates *latest,
                       problem *error);

/* Puts the view's maps together, for planning. */
bool surroundings_chart(surroundings *self, problem *error);

void surroundings_release(surroundings *self);

#endif
