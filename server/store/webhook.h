/* The station's one webhook, and its outbox: the *notices* that wait to be delivered, in order. */
#ifndef SERVER_STORE_WEBHOOK_H
#define SERVER_STORE_WEBHOOK_H

#include "server/store/alert_history.h"

enum { WEBHOOK_URL_LIMIT = 2000, WEBHOOK_SECRET_LIMIT = 256 }; /* bytes */
enum { OUTBOX_LIMIT = 10000 };

typedef struct {
    int attempts; /* In a row; 0 if the last one did not fail. */
    cairn_time at, retry_at;
    char detail[160];
} webhook_failure;

typedef struct {
    int64_t id; /* Another each time that it is set. */
    char url[WEBHOOK_URL_LIMIT + 1], secret[WEBHOOK_SECRET_LIMIT + 1];
    alert_severity severity; /* The least that is sent. */
    char set_by[NAME_SIZE];
    cairn_time set_at, delivered_at;
    int64_t dropped; /* From a full outbox, since it was set. */
    webhook_failure failure;
} webhook;

/* False if there is none. */
bool webhook_read(database *db, webhook *found);

/* Takes the URL, secret, severity and `set_by`. The outbox is kept, and is due at once. */
void webhook_set(database *db, const webhook *wanted);

/* Also empties the outbox. False if there was none. */
bool webhook_remove(database *db);

/* Queues a notice, dropping the oldest from a full outbox. A test has no session or alert. */
void webhook_queue(database *db, const alert_event *event, const char *session, const alert *about);

int64_t webhook_pending(database *db);

/* The oldest notice, which the caller owns; NULL if there is none. */
json_t *webhook_next(database *db, int64_t *number);

/* How an attempt under the setting `id` ended. */
void webhook_note_delivery(database *db, int64_t id, int64_t number);
void webhook_note_failure(database *db, int64_t id, const webhook_failure *failure);

/* Ends the wait after a failure. */
void webhook_retry_now(database *db);

#endif
