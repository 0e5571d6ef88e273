/* Alerts as facts: once raised they are amended, never removed. Every change takes the session's
 * next *revision*, so a watcher can ask what it has missed. */
#ifndef SERVER_STORE_ALERTS_H
#define SERVER_STORE_ALERTS_H

#include "server/store/store.h"

enum { COMMENT_LIMIT = 1000, SUBJECT_LIMIT = 200 }; /* bytes */

typedef struct {
    int64_t id, revision;
    char kind[24], rover[NAME_SIZE];
    char subject[SUBJECT_LIMIT + 1];       /* Empty for a kind that has none. */
    cairn_time t, cleared_t;               /* CAIRN_NEVER while it is open. */
    bool withdrawn;                        /* Later records or settings no longer support it. */
    cairn_time raised_at, acknowledged_at; /* CAIRN_NEVER until acknowledged. */
    char acknowledged_by[NAME_SIZE], comment[COMMENT_LIMIT + 1];
} alert;

/* The part of an alert that follows from the log. */
typedef struct {
    int64_t id; /* 0 until it is stored. */
    cairn_time t, cleared_t;
    bool withdrawn;
    const char *subject; /* Only for raising one; NULL for none. */
} alert_span;

/* Raises the alert, or amends the one with its id. Returns its id; 0 if the rover has gone. */
int64_t alerts_save(database *db, int64_t rover, const char *kind, const alert_span *span_of_time);

/* Appends an alert_span for each of a rover's alerts of one kind and subject that touch a stretch
 * of time. */
void alerts_touching(database *db, int64_t rover, const char *kind, const char *subject,
                     cairn_time from, cairn_time to, buffer *spans);

/* The same for those of one kind that are not withdrawn, and are about none of `subjects`. */
void alerts_of_other_subjects(database *db, int64_t rover, const char *kind,
                              const char *const *subjects, size_t count, buffer *spans);

/* False if the rover has no open alert of this kind. */
bool alerts_find_open(database *db, int64_t rover, const char *kind, alert_span *found);

/* `by` NULL takes an acknowledgement back. False if the session has no such alert. */
bool alerts_acknowledge(database *db, int64_t session, int64_t id, const char *by,
                        const char *comment);

typedef enum {
    ALERTS_WITH_ID,
    ALERTS_AFTER_ID,       /* In order of id. */
    ALERTS_AFTER_REVISION, /* In order of revision. */
    ALERTS_CURRENT,        /* Open ones first, then unacknowledged, then the newest. */
} alert_selection;

/* Appends up to `limit` alerts of the session to `alerts`. */
void alerts_select(database *db, int64_t session, alert_selection which, int64_t key, int64_t limit,
                   buffer *alerts);

int64_t alerts_revision(database *db, int64_t session);

typedef struct {
    int64_t open, unacknowledged; /* The second counts only open ones. */
} alert_counts;

/* Of all sessions. */
alert_counts alerts_count(database *db);

#endif
