/* A session's past. A moment is one number on every rover's own clock. Safe from any thread. */
#ifndef SERVER_MISSION_PAST_PAST_H
#define SERVER_MISSION_PAST_PAST_H

#include "server/mission/mission.h"

/* Changes the state in a rover, as mission_show gives it, to what that was at a moment. */
bool mission_turn_back(mission *self, const char *session_name, json_t *shown_rover, cairn_time at,
                       problem *error);

/* New JSON: each rover's span, gaps, tasks and alerts. */
json_t *mission_timeline(mission *self, const char *session_name, problem *error);

#endif
