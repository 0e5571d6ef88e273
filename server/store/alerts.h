/* Alerts as facts: once raised they are amended, never removed. Every change takes the session's
 * next *revision*, so a watcher can ask what it has missed. One that matters to an operator is also
 * an *event*, which joins the alert's history and the webhook's outbox in the same transaction. */
#ifndef SERVER_STORE_ALERTS_H
#define SERVER_STORE_ALERTS_H

#include <jansson.h>

#include "server/store/store.h"

enum { COMMENT_LIMIT = 1000, SUBJECT_LIMIT = 200, EVIDENCE_LIMIT = 4096 }; /* bytes */

/* Yamcs's levels. */
typedef enum {
    SEVERITY_WATCH,
    SEVERITY_WARNING,
    SEVERITY_DISTRESS,
    SEVERITY_CRITICAL,
    SEVERITY_SEVERE,
} alert_severity;

/* Both end with NULL. */
extern const char *const alert_severities[], *const alert_states[];

alert_severity alert_severity_of(const char *kind);

/* Which operator did something, when and why. */
typedef struct {
    cairn_time at; /* CAIRN_NEVER if nobody has. */
    char by[NAME_SIZE];
    char comment[COMMENT_LIMIT + 1];
} alert_note;

typedef struct {
    int64_t id, revision;
    char kind[24], state[16], rover[NAME_SIZE];
    char subject[SUBJECT_LIMIT + 1]; /* Empty for a kind that has none. */
    cairn_time t, cleared_t;         /* CAIRN_NEVER while it is open. */
    bool withdrawn;                  /* Later records or settings no longer support it. */
    cairn_time raised_at, shelved_until;
    alert_note acknowledged, shelved, cleared;
    char evidence[EVIDENCE_LIMIT + 1]; /* JSON; empty for none. */
} alert;

/* All but the evidence, which is stored after the alert. The caller owns the result. */
json_t *alert_summary(const alert *shown);

/* Adds stored evidence, which may be empty, to a summary. False if memory ran out. */
bool alert_add_evidence(json_t *summary, span evidence);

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

typedef enum {
    ALERTS_WITH_ID,
    ALERTS_AFTER_ID,       /* In order of id. */
    ALERTS_AFTER_REVISION, /* In order of revision. */
    ALERTS_CURRENT,        /* Open ones first, then those not dealt with, then the newest. */
} alert_selection;

/* Appends up to `limit` alerts of the session to `alerts`. */
void alerts_select(database *db, int64_t session, alert_selection which, int64_t key, int64_t limit,
                   buffer *alerts);

/* As ALERTS_AFTER_ID, for those in one of alert_states. */
void alerts_select_in_state(database *db, int64_t session, const char *state, int64_t after,
                            int64_t limit, buffer *alerts);

/* False if the session has no such alert. */
bool alerts_find(database *db, int64_t session, int64_t id, alert *found);

int64_t alerts_revision(database *db, int64_t session);

/* Gives a changed alert its session's next revision. */
void alerts_revise(database *db, int64_t session, int64_t id);

typedef struct {
    int64_t open, unacknowledged; /* The second counts open ones, unless shelved or cleared. */
} alert_counts;

/* Of all sessions. */
alert_counts alerts_count(database *db);

#endif
