/* What an analysis gathers for its report while it writes the other files. For this folder only. */
#ifndef SERVER_REPORT_FINDINGS_H
#define SERVER_REPORT_FINDINGS_H

#include "server/report/analysis.h"
#include "server/report/sketch.h"
#include "server/store/log.h"

/* In the order of track_series. */
enum { TRACK_POSE, TRACK_ODOMETRY, TRACK_TRAJECTORY, TRACK_COUNT };

/* More would bury the report's maps, and alerts.csv has them all. */
enum { ALERTS_SHOWN = 100 };

typedef struct {
    const analysis_request *asked;
    map_frame placing;
    json_t *session, *rover; /* As the API shows them. */
    int64_t rover_id;
    log_summary log;
    buffer channels;
    json_t *alerts;     /* In order of time, and numbered so. */
    buffer alert_times; /* Of cairn_time. */
    track_sketch tracks[TRACK_COUNT];
    mobility_sketch mobility;
    buffer maps, fields; /* HTML. */
} findings;

/* Whether it is worse than a warning. Such a one's pin goes on top. */
bool findings_alert_is_grave(const findings *self, size_t index);

/* In this order: tracks need the alerts' times, and the rest need the tracks. */
bool findings_read_alerts(findings *self, problem *error);
bool findings_write_series(findings *self, problem *error);
bool findings_write_alerts(findings *self, problem *error);
bool findings_write_maps(findings *self, problem *error);

#endif
