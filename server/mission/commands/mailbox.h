/* A rover's unanswered commands, and whether it has been stopped: a copy of what the store says,
 * so that showing a state needs no query. Start from {0}. */
#ifndef SERVER_MISSION_COMMANDS_MAILBOX_H
#define SERVER_MISSION_COMMANDS_MAILBOX_H

#include <jansson.h>

#include "server/mission/mission.h"
#include "server/store/commands.h"

#define COMMAND_ID_PREFIX "c"

typedef struct {
    int64_t revision;
    json_t *unanswered; /* NULL for none. It is shared, and never changed. */
    bool has_queued;
    cairn_time next_expiry; /* Only with `unanswered`. */
    bool stopped;
    command_event stop;
} mailbox;

bool mailbox_read(mailbox *self, database *db, int64_t rover_id, problem *error);
void mailbox_release(mailbox *self);

/* New JSON: the unanswered commands. */
json_t *mailbox_json(const mailbox *self);

/* Call after changing a rover's commands in the store. Takes the lock itself. */
bool mailbox_refresh(mission *station, const char *session_name, const char *rover_name,
                     int64_t rover_id, problem *error);

/* New JSON: an id as it is shown; and a command as a rover is told it. */
json_t *command_id_json(int64_t id);
json_t *command_json(const stored_command *told);

#endif
