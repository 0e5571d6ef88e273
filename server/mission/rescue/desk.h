/* A session's rescue desk. It works in *rounds*: it takes the roll, reads the docket, moves each
 * rescue on, saves that, and then tells the rovers their parts.
 *
 * A round starts from the store and from what the lanes show, never from a message. So rounds may
 * be merged or repeated, and one after a restart is like any other. */
#ifndef SERVER_MISSION_RESCUE_DESK_H
#define SERVER_MISSION_RESCUE_DESK_H

#include "server/mission/rescue/rescues.h"

struct session;

typedef struct desk desk;

/* These need the mission's lock. */

/* NULL when out of memory; close takes that too. */
desk *desk_create(mission *station);
void desk_open(desk *self, struct session *owner);
void desk_close(desk *self);

/* Both ask for a round in the background; the second only if a rescue is open, and the
 * session is not asleep. */
void desk_wake(desk *self);
void desk_nudge(desk *self);

bool desk_is_busy(const desk *self);

/* Waits for the rounds that have been asked for so far. False if the deadline came first. */
bool desk_await(desk *self, cairn_time deadline);

/* New JSON: the current `rescues` and the `hazards`. */
json_t *desk_json(const desk *self);

/* No lock. Runs a round now, obeying `given` first if that is not NULL. */
bool desk_run(mission *station, const char *session_name, const ruling *given, problem *error);

#endif
