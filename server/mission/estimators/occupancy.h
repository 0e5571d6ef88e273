/* The occupancy estimator's state, and what guidance and the map layers read from it. */
#ifndef SERVER_MISSION_ESTIMATORS_OCCUPANCY_H
#define SERVER_MISSION_ESTIMATORS_OCCUPANCY_H

#include "core/guidance/navigation.h"
#include "core/occupancy/evidence_grid.h"
#include "server/mission/estimator.h"

enum { GRID_SCANS, GRID_INFRARED, GRID_CERTAINTY, GRID_COUNT };

typedef struct {
    cairn_evidence_grid *grids[GRID_COUNT];
    uint64_t scans_unplaced; /* Readings taken before the rover's position or heading was known. */
    struct {
        cairn_time t;
        cairn_echo echo;
    } latest[SENSOR_LIMIT]; /* By the sensor's place in the description. */
} occupancy;

/* Silent unless the sensor has spoken shortly before `t`. */
cairn_echo occupancy_echo(const occupancy *self, size_t sensor, cairn_time t);

/* In map_layers.c. */
extern const layer_info occupancy_layers[];

#endif
