/* The audit trail of alerts. Adding to it also queues a notice for the webhook, so it comes after
 * the change that it tells of. */
#ifndef SERVER_STORE_ALERT_HISTORY_H
#define SERVER_STORE_ALERT_HISTORY_H

#include "server/store/alerts.h"

typedef struct {
    const char *kind, *by, *comment; /* `by` is NULL for the station itself. */
    cairn_time at;
} alert_event;

/* The caller owns the result. */
json_t *alert_event_json(const alert_event *event);

void alert_history_add(database *db, int64_t session, int64_t id, const alert_event *event);

/* The same, for what the station itself has just done. */
void alert_history_note(database *db, int64_t session, int64_t id, const char *kind);

/* Appends an alert's events to an array, the oldest first. False if memory ran out. */
bool alert_history_read(database *db, int64_t id, json_t *events);

#endif
