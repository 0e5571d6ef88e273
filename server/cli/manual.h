/* The table of commands, in the forms that the man page and bash's completion are built from. */
#ifndef SERVER_CLI_MANUAL_H
#define SERVER_CLI_MANUAL_H

#include "server/cli/command.h"

/* `form` is "man" or "bash". Returns the exit status. */
int manual_print(const char *form, const command *const *commands, size_t count);

#endif
