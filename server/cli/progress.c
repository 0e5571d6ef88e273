#include "server/cli/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "server/base/clock.h"

#define CLEAR_LINE "\r\033[K"

progress_line progress_start(const char *doing) {
    return (progress_line){
        .doing = doing, .on_terminal = isatty(STDERR_FILENO), .shown_at = clock_steady()};
}

void progress_show(progress_line *self, size_t records, double share) {
    const cairn_time now = clock_steady();
    if (now - self->shown_at < (self->on_terminal ? CAIRN_SECOND / 10 : 2 * CAIRN_SECOND))
        return;
    self->shown_at = now;
    self->drawn = self->on_terminal;
    fprintf(stderr, "%scairn: %s: %zu records", self->on_terminal ? CLEAR_LINE : "", self->doing,
            records);
    if (share >= 0 && share <= 1)
        fprintf(stderr, ", %.0f%%", 100 * share);
    fputs(self->on_terminal ? "" : "\n", stderr);
}

static bool tell(void *context, size_t records, double share, problem *error) {
    (void)error;
    progress_line *self = context;
    if (self->doing)
        progress_show(self, records, share);
    return true;
}

log_watcher progress_watcher(progress_line *self) {
    return (log_watcher){tell, self};
}

void progress_end(progress_line *self) {
    if (self->drawn)
        fputs(CLEAR_LINE, stderr);
    self->drawn = false;
}
