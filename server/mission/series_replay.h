/* Runs a series' estimators again along the parts of a log that a playback reads, and thins the
 * rows. */
#ifndef SERVER_MISSION_SERIES_REPLAY_H
#define SERVER_MISSION_SERIES_REPLAY_H

#include "server/mission/playback.h"
#include "server/mission/settings.h"

typedef struct series_replay series_replay;

/* The network in `with` must outlive it. */
series_replay *series_replay_open(mission *station, address who, const playback_request *request,
                                  const settings *with, const log_summary *log, row_sink sink,
                                  problem *error);
void series_replay_close(series_replay *self);

const char *const *series_replay_columns(const series_replay *self);

/* The time of the checkpoint that it starts from: it needs the records after it. */
cairn_time series_replay_start(const series_replay *self);

/* Each part is prepared in the transaction that read it, and then played outside it. */
bool series_replay_prepare(series_replay *self, database *db, cairn_time after, span frames,
                           problem *error);
bool series_replay_play(series_replay *self, span frames, cairn_time *played_until, buffer *out,
                        problem *error);

/* Gives the last row, if thinning passed over it. */
void series_replay_finish(series_replay *self, buffer *out);

#endif
