/* Rescues, and the story of each. They are facts: recomputing changes neither. */
#ifndef SERVER_STORE_RESCUES_H
#define SERVER_STORE_RESCUES_H

#include "server/store/alerts.h"

typedef enum {
    RESCUE_WAITING,  /* Nobody can go. */
    RESCUE_PROPOSED, /* Somebody can, once an operator approves. */
    RESCUE_APPROACHING,
    RESCUE_EXTRICATING,
    RESCUE_TRYING,  /* The stuck rover is advised to drive. */
    RESCUE_RESCUED, /* This and the next three are ends. */
    RESCUE_FREED,   /* By itself. */
    RESCUE_WITHDRAWN,
    RESCUE_CANCELLED,
    /* Only events: the rescuer is off the rescue, and may not or may be sent again unasked. */
    RESCUE_FAILED,
    RESCUE_RELIEVED,
} rescue_step;

extern const char *const rescue_step_names[]; /* Ends with NULL. */

enum { RESCUE_REASON_SIZE = COMMENT_LIMIT + 1 };

typedef struct {
    int64_t id;
    rescue_step phase;
    char reason[RESCUE_REASON_SIZE];
    char rescuer[NAME_SIZE]; /* Empty for none. */
    int64_t rescuer_task, command_id;
    cairn_time started_at, ended_at; /* CAIRN_NEVER until it ends. */

    /* From its alert. */
    int64_t alert_id;
    char rover[NAME_SIZE];
    bool entrapped, withdrawn;
} stored_rescue;

typedef struct {
    rescue_step kind;
    char rescuer[NAME_SIZE], by[NAME_SIZE]; /* Empty for none, and for the station. */
    cairn_time at;
    char detail[RESCUE_REASON_SIZE];
} rescue_event;

typedef enum { TROUBLE_ENTRAPMENT, TROUBLE_LOST, TROUBLE_SILENT } trouble_kind;

/* An alert that is open. */
typedef struct {
    int64_t alert_id, rover_id;
    trouble_kind kind;
    bool has_rescue;
} trouble;

/* Appends a trouble for each entrapment, loss and silence of the session. */
void rescues_troubles(database *db, int64_t session, buffer *found);

/* Starts an alert's rescue, as waiting. */
void rescues_start(database *db, int64_t alert_id);

/* Both do nothing if the rescue has gone, with its rover. */
void rescues_save(database *db, const stored_rescue *changed);
void rescues_add_event(database *db, int64_t id, const rescue_event *event);

/* These append stored_rescues: oldest first, those that go on or could, and the last few that
 * ended; and newest first, those before an id. */
void rescues_current(database *db, int64_t session, buffer *found);
void rescues_before(database *db, int64_t session, int64_t id, int64_t limit, buffer *found);

/* Appends rescue_events, oldest first: every failure, and the last hundred of all. */
void rescues_history(database *db, int64_t id, buffer *found);

#endif
