/* What a log holds, and what of it would be used. */
#ifndef SERVER_FORMATS_LOG_INSPECTION_H
#define SERVER_FORMATS_LOG_INSPECTION_H

#include "server/formats/log_reader.h"

/* Reads the whole log, and gives new JSON. `watcher` may be NULL. */
json_t *log_inspect(const char *path, const log_options *options, const log_watcher *watcher,
                    problem *error);

#endif
