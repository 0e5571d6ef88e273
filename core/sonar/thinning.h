/* Bounds the work of a solve, by leaving out readings where there are more than enough.
 *
 * Readings are grouped by where they were taken and which way they looked. Every group keeps its
 * latest, and as many more as the budget allows, so no ground is forgotten. */
#ifndef CAIRN_SONAR_THINNING_H
#define CAIRN_SONAR_THINNING_H

#include <stddef.h>

#include "core/base/status.h"
#include "core/sonar/reading.h"

/* Moves the readings to be used to the front, keeping their order, and counts them in `*used`.
 * Their cairn_cone_load comes to `budget` at most, a missing echo's counting a tenth. */
cairn_status cairn_sonar_thin(cairn_sonar_reading *readings, size_t count, double cell,
                              double budget, size_t *used);

#endif
