/* What a log holds, and what of it would be used. */
#ifndef SERVER_FORMATS_LOG_INSPECTION_H
#define SERVER_FORMATS_LOG_INSPECTION_H

#include "server/formats/log_reader.h"

/* Reads the whole log, and gives new JSON: see docs/importing.md. A log that cannot be converted as
 * it is has its `problem` set. NULL if it is no log, or if `watcher` (may be NULL) stops it. */
json_t *log_inspect(const char *path, const log_options *options, const log_watcher *watcher,
                    problem *error);

/* The same, of a log that is open and not yet read. */
json_t *log_inspect_reader(log_reader *reader, const log_watcher *watcher, problem *error);

#endif
