/* cairn backup */
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/cli/command.h"
#include "server/store/backup.h"

static int run(const arguments *given) {
    backup_totals totals;
    problem error;
    signal(SIGXFSZ, SIG_IGN);
    if (!backup_write(argument(given, "data", DEFAULT_FOLDER), given->operand, &totals, &error)) {
        problem_prefix(&error, "no backup was made");
        return command_failed(&error);
    }
    printf("Backed up to %s, and checked. Sessions: %" PRId64 ". Records: %" PRId64
           ". Size: %.1f MB.\n",
           given->operand, totals.sessions, totals.records, (double)totals.bytes / 1e6);
    return EXIT_SUCCESS;
}

const command backup_command = {
    .name = "backup",
    .operand = "DIR",
    .summary = "Copy a data folder, while its station runs",
    .details = "DIR becomes a data folder that holds one moment of the station: to restore, serve\n"
               "a copy of it. A damaged database is reported, and no backup is ever replaced.",
    .options = {{"data", "DIR", "the data folder to copy (default " DEFAULT_FOLDER ")", false}},
    .run = run};
