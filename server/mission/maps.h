/* Where a session lies. Its layers are drawn by mission_draw. */
#ifndef SERVER_MISSION_MAPS_H
#define SERVER_MISSION_MAPS_H

#include "server/mission/mission.h"

/* The origin is the described one, or else the first GNSS fix. */
bool mission_frame(mission *self, const char *session_name, map_frame *out, problem *error);

#endif
