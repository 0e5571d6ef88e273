/* Commands to rovers, and each status that they have had. */
#ifndef SERVER_STORE_COMMANDS_H
#define SERVER_STORE_COMMANDS_H

#include "server/store/store.h"

/* A status only ever moves down this list. */
typedef enum {
    COMMAND_QUEUED,
    COMMAND_DELIVERED,
    COMMAND_RECEIVED,
    COMMAND_COMPLETED, /* This and the rest are final. */
    COMMAND_FAILED,
    COMMAND_EXPIRED,
    COMMAND_CANCELLED,
} command_status;

extern const char *const command_status_names[]; /* Ends with NULL. */

/* The two kinds that the station itself obeys. */
#define STOP_COMMAND "stop"
#define RESUME_COMMAND "resume"

enum { ARGUMENTS_LIMIT = 2000, DETAIL_LIMIT = 300 }; /* bytes */

typedef struct {
    int64_t id, rover_id;
    char rover[NAME_SIZE], kind[NAME_SIZE];
    char target[NAME_SIZE],
        arguments[ARGUMENTS_LIMIT + 1]; /* Empty for none; the second is JSON. */
    command_status status;
    cairn_time expires_at; /* CAIRN_NEVER for never. */
} stored_command;

typedef struct {
    command_status status;
    char by[NAME_SIZE]; /* Empty for the station. */
    cairn_time at;
    char detail[DETAIL_LIMIT + 1];
} command_event;

static inline bool command_sets_hold(const stored_command *self) {
    return strcmp(self->kind, STOP_COMMAND) == 0 || strcmp(self->kind, RESUME_COMMAND) == 0;
}

/* Queues it, and sets its id: to 0 if the rover has gone. `by` is NULL for the station. */
void commands_add(database *db, stored_command *fresh, const char *by);

/* Gives a command a later status, unless it has a final one. `by` and `detail` may be NULL. */
void commands_advance(database *db, int64_t id, command_status status, const char *by,
                      const char *detail);

bool commands_find(database *db, int64_t id, stored_command *found);

/* These append stored_commands: a rover's queued and delivered ones, oldest first; and those of a
 * session, or of its rover if that is not 0, newest first. */
void commands_unanswered(database *db, int64_t rover, buffer *found);
void commands_before(database *db, int64_t session, int64_t rover, int64_t id, int64_t limit,
                     buffer *found);

/* Appends command_events, oldest first. */
void commands_history(database *db, int64_t id, buffer *found);

/* The queueing of the stop that holds a rover; false if it has been told to resume since. */
bool commands_find_stop(database *db, int64_t rover, command_event *found);

/* Grows with every change to any command. */
int64_t commands_revision(database *db);

#endif
