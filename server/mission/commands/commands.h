/* Commands: sending them, handing them to rovers, and taking the answers. Safe from any thread.
 * Where `who` names no rover, it means all those of the session. `by` is a token's name. */
#ifndef SERVER_MISSION_COMMANDS_COMMANDS_H
#define SERVER_MISSION_COMMANDS_COMMANDS_H

#include "server/mission/commands/mailbox.h"
#include "server/mission/id_page.h"

/* New JSON: an array of the commands that were queued. All are, or none. */
json_t *mission_send_command(mission *self, address who, const json_t *given, const char *by,
                             problem *error);

/* New JSON: the rover's unanswered commands, which now count as delivered. NULL for none. */
json_t *mission_deliver_commands(mission *self, address who, const char *by);

/* A rover's answer, or with COMMAND_CANCELLED an operator's change of mind. */
bool mission_answer_command(mission *self, address who, int64_t id, const command_event *answer,
                            problem *error);

/* Marks those whose time is up. For the watchdog, which tries again after a failure. */
void mission_expire_commands(mission *self, address who);

/* New JSON: an array of commands with their histories, newest first. */
json_t *mission_list_commands(mission *self, address who, id_page *page, problem *error);

/* The same for the ids of some stored_commands. */
json_t *commands_show(store *storage, const buffer *commands, problem *error);

/* Reads "c7". */
bool command_id_read(const char *text, int64_t *id, problem *error);
bool command_refuse_unknown(int64_t id, problem *error);

#endif
