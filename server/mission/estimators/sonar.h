/* The sonar estimator. It only places and keeps a rover's readings: they are solved for the whole
 * session, when a map or a verdict is asked for. */
#ifndef SERVER_MISSION_ESTIMATORS_SONAR_H
#define SERVER_MISSION_ESTIMATORS_SONAR_H

#include "core/sonar/soundings.h"
#include "server/mission/estimator.h"

typedef struct {
    double resolution;
    uint64_t unplaced; /* Readings taken before the rover's position or heading was known. */
    cairn_soundings *soundings;
} sonar;

/* Goes through the sonar readings of one instant. Too close and faulty ones have no place, and are
 * passed over. */
typedef struct {
    const step_context *context;
    cairn_pose pose;
    bool placed; /* Otherwise the readings are not where they say. */
    size_t record, entry;
} sonar_walk;

sonar_walk sonar_walk_start(const step_context *context);
bool sonar_walk_next(sonar_walk *self, cairn_sonar_reading *reading);

/* In dropouts.c. */
extern const series_info sonar_series[];

#endif
