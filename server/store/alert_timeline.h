/* Alerts as marks in time. */
#ifndef SERVER_STORE_ALERT_TIMELINE_H
#define SERVER_STORE_ALERT_TIMELINE_H

#include "server/store/alerts.h"

/* New JSON, in order of time: a rover's latest alerts that are not withdrawn. */
json_t *alerts_timeline(database *db, int64_t rover, int64_t limit);

#endif
