/* Every estimator, lane and alarm that the station has. */
#include "server/mission/estimator.h"

extern const estimator mobility_estimator, pose_estimator, occupancy_estimator;

const estimator *const estimators[ESTIMATOR_COUNT] = {
    [ESTIMATOR_MOBILITY] = &mobility_estimator,
    [ESTIMATOR_POSE] = &pose_estimator,
    [ESTIMATOR_OCCUPANCY] = &occupancy_estimator,
};

const lane_info lanes[LANE_COUNT] = {
    [LANE_MOTION] = {.name = "motion"},
    [LANE_MAPS] = {.name = "maps",
                   .members = MEMBER_BIT(MEMBER_SCANS) | MEMBER_BIT(MEMBER_RANGES),
                   .niceness = 10},
};

const char *const alarm_names[ALARM_COUNT] = {
    [ALARM_ENTRAPMENT] = "entrapment",
    [ALARM_SLIP] = "slip",
};
