/* Every estimator, lane and alarm that the station has. */
#include "server/mission/piloting.h"
#include "server/mission/routes/repeating.h"

extern const estimator mobility_estimator, pose_estimator, occupancy_estimator, sonar_estimator,
    network_estimator, tracking_estimator, fields_estimator, gaps_estimator;

const estimator *const estimators[ESTIMATOR_COUNT] = {
    [ESTIMATOR_MOBILITY] = &mobility_estimator,   [ESTIMATOR_POSE] = &pose_estimator,
    [ESTIMATOR_OCCUPANCY] = &occupancy_estimator, [ESTIMATOR_SONAR] = &sonar_estimator,
    [ESTIMATOR_NETWORK] = &network_estimator,     [ESTIMATOR_TRACKING] = &tracking_estimator,
    [ESTIMATOR_FIELDS] = &fields_estimator,       [ESTIMATOR_GAPS] = &gaps_estimator,
};

const lane_info lanes[LANE_COUNT] = {
    [LANE_MOTION] = {.name = "motion"},
    [LANE_MAPS] = {.name = "maps",
                   .members = MEMBER_BIT(MEMBER_SCANS) | MEMBER_BIT(MEMBER_RANGES),
                   .niceness = 10,
                   .guide = &piloting_guide},
    [LANE_NETWORK] = {.name = "network", .on_request = true, .niceness = 5},
    [LANE_ROUTE] = {.name = "route",
                    .on_request = true,
                    .reads_duties = true,
                    .guide = &repeating_guide},
    [LANE_FIELDS] = {.name = "fields",
                     .members = MEMBER_BIT(MEMBER_FIELDS),
                     .costly = true,
                     .niceness = 15},
};

static const struct {
    alarm_label label;
    lane_id lane;
} plain_alarms[ALARM_NETWORK] = {
    [ALARM_ENTRAPMENT] = {{"entrapment", NULL, "mobility"}, LANE_MOTION},
    [ALARM_SLIP] = {{"slip", NULL, "mobility"}, LANE_MOTION},
    [ALARM_LOST] = {{"lost", NULL, "tracking"}, LANE_ROUTE},
};

alarm_label alarm_label_of(int alarm, lane_id lane, const settings *with) {
    if (alarm < ALARM_NETWORK)
        return lane == plain_alarms[alarm].lane ? plain_alarms[alarm].label : (alarm_label){0};
    const attachment *attached = lane == LANE_NETWORK ? with->network : NULL;
    const size_t index = (size_t)(alarm - ALARM_NETWORK);
    if (!attached || index >= attached->threshold_count)
        return (alarm_label){0};
    return (alarm_label){NETWORK_ALERT,
                         attached->model->network->nodes[attached->thresholds[index].node].name,
                         "network"};
}
