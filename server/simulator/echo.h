/* How a sonar's pulse comes back from smooth walls, or fails to. */
#ifndef SERVER_SIMULATOR_ECHO_H
#define SERVER_SIMULATOR_ECHO_H

#include "server/simulator/scenery.h"

/* The range of the first echo within `beam`, a full width; infinite if nothing comes back. */
double echo_range(const scenery *around, double critical_angle, cairn_pose sensor, double beam);

#endif
