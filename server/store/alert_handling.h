/* What operators do about alerts. The three measures are independent, and each can be undone. */
#ifndef SERVER_STORE_ALERT_HANDLING_H
#define SERVER_STORE_ALERT_HANDLING_H

#include "server/store/alerts.h"

typedef enum { ALERT_ACKNOWLEDGE, ALERT_SHELVE, ALERT_CLEAR } alert_measure;

typedef struct {
    alert_measure measure;
    bool undo;
    const char *by; /* NULL for the station itself, which only undoes. */
    char comment[COMMENT_LIMIT + 1];
    double seconds; /* On the shelf. */
} alert_action;

/* Does nothing if the same action stands already, or the session has no such alert. */
void alert_handle(database *db, int64_t session, int64_t id, const alert_action *action);

/* When the next shelving lapses, in any session; CAIRN_NEVER if there is none. */
cairn_time alerts_next_lapse(database *db);

/* Takes the alerts whose time is up off the shelf. */
void alerts_lapse(database *db, cairn_time now);

#endif
