/* Guidance for a rover that is repeating a route, run by its route lane as piloting.h is by its map
 * lane. */
#ifndef SERVER_MISSION_ROUTES_REPEATING_H
#define SERVER_MISSION_ROUTES_REPEATING_H

#include "server/mission/piloting.h"

/* Call after every step. */
void repeating_watch(leg *self, const estimates *latest);

/* For estimates at the log's end. Fills in the leg's guidance if its task is a running repeat. */
bool repeating_guide(leg *self, piloting *guided, const estimates *latest, const settings *with,
                     problem *error);

#endif
