/* The route lane's guide: it keeps a rover on the route that it is repeating. */
#ifndef SERVER_MISSION_ROUTES_REPEATING_H
#define SERVER_MISSION_ROUTES_REPEATING_H

#include "server/mission/guidance.h"

extern const struct lane_guide repeating_guide;

#endif
