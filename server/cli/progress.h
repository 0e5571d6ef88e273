/* Progress on standard error: one line that is rewritten on a terminal, and a line every few
 * seconds elsewhere. */
#ifndef SERVER_CLI_PROGRESS_H
#define SERVER_CLI_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

#include "core/base/time.h"
#include "server/formats/log_reader.h"

typedef struct {
    const char *doing;
    bool on_terminal, drawn;
    cairn_time shown_at;
} progress_line;

progress_line progress_start(const char *doing);

/* Cheap to call often. `share` is from 0 to 1, or NaN if the end is not known. */
void progress_show(progress_line *self, size_t records, double share);

/* Shows the reading of a log. */
log_watcher progress_watcher(progress_line *self);

/* Clears the line, for whatever is printed next. */
void progress_end(progress_line *self);

#endif
