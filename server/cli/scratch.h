/* The program's one scratch folder, in $TMPDIR. It is removed even if a signal ends the program. */
#ifndef SERVER_CLI_SCRATCH_H
#define SERVER_CLI_SCRATCH_H

#include "server/base/problem.h"

/* Returns its path. It takes over SIGINT, SIGTERM and SIGHUP. */
const char *scratch_create(problem *error);

void scratch_remove(void);

#endif
