/* Taking a log file into a running mission, as `cairn import` does from outside. */
#ifndef SERVER_MISSION_IMPORTING_H
#define SERVER_MISSION_IMPORTING_H

#include "server/formats/log_reader.h"
#include "server/mission/mission.h"

#define IMPORT_BATCH_SIZE (512 * KIB) /* Packed. */

/* Start from {0}. The caller releases the warnings, after a failure too. */
typedef struct {
    size_t accepted, duplicates;
    json_t *warnings; /* An array of sentences. */
} import_tally;

/* Checks the whole log, so that a bad one leaves nothing behind; describes its sensors; and stores
 * its records. The check is the first half of what `watcher` is told. It does not wait for the end
 * of inference. */
bool mission_import_log(mission *self, address who, const char *path, const log_options *options,
                        const log_watcher *watcher, import_tally *tally, problem *error);

#endif
