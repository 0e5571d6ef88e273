/* Plays a rover's log back as text, a part at a time: its records, or a series of its estimates.
 *
 * Series are not stored. They are run again from the checkpoint before `from`, by the very code
 * that ran live, so an export cannot differ from what was shown. */
#ifndef SERVER_MISSION_PLAYBACK_H
#define SERVER_MISSION_PLAYBACK_H

#include "server/formats/table_writer.h"
#include "server/mission/mission.h"

typedef struct playback playback;

typedef struct {
    const char *series; /* NULL for the records themselves. */
    table_format format;
    cairn_time from, to; /* Both included. */
    int64_t
        points; /* Thins a series to about this many rows, and each change of status. 0 for all. */
    cairn_time at; /* What a series knows with hindsight ends here. Not before `to`. */
} playback_request;

playback *playback_open(mission *station, address who, const playback_request *request,
                        problem *error);

/* Takes a series' rows in place of the request's format. `out` is playback_next's. */
typedef struct {
    void (*take)(void *context, buffer *out, cairn_time t, const table_cell *cells);
    void *context;
} row_sink;

playback *playback_open_rows(mission *station, address who, const playback_request *request,
                             row_sink sink, problem *error);

/* Of a series: those after t, ending with NULL. */
const char *const *playback_columns(const playback *self);

/* Appends the next part, which may be nothing. `*more` turns false with the last. */
bool playback_next(playback *self, buffer *out, bool *more, problem *error);

void playback_close(playback *self);

#endif
