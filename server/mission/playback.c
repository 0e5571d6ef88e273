#include "server/mission/playback.h"

#include <stdlib.h>

#include "server/formats/record_writer.h"
#include "server/mission/registry.h"
#include "server/mission/series_replay.h"

#define PART_SIZE (64 * KIB)

struct playback {
    mission *station;
    playback_request request;
    settings settings;
    log_summary log; /* When it was opened. */
    csv_layout layout;
    bool needs_header;
    cairn_time played_until;
    buffer frames;
    record current;
    series_replay *series; /* NULL for the records themselves. */
};

static bool copy_rover(playback *self, address who, problem *error) {
    pthread_mutex_lock(&self->station->lock);
    const rover *found = registry_rover(self->station, who, error);
    if (found) {
        self->settings = found->settings;
        attachment_share(self->settings.network);
        self->log = found->log;
        self->layout.slots = found->log.slots;
        buffer_append(&self->layout.channels, found->channels.data, found->channels.size);
    }
    pthread_mutex_unlock(&self->station->lock);
    /* A rover that keeps sending must not keep the answer going. */
    self->request.to = cairn_time_earlier(self->request.to, self->log.last_t);
    return found && buffer_ok(&self->layout.channels, error);
}

static void write_row(void *context, buffer *out, cairn_time t, const table_cell *cells) {
    const playback *self = context;
    table_write_row(out, self->request.format, playback_columns(self), t, cells);
}

static bool open_series(playback *self, address who, row_sink sink, problem *error) {
    self->series =
        series_replay_open(self->station, who, &self->request, &self->settings, &self->log,
                           sink.take ? sink : (row_sink){write_row, self}, error);
    if (self->series)
        self->played_until = series_replay_start(self->series);
    return self->series != NULL;
}

playback *playback_open_rows(mission *station, address who, const playback_request *request,
                             row_sink sink, problem *error) {
    playback *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->station = station;
    self->request = *request;
    self->played_until = cairn_time_later(request->from - 1, CAIRN_DAWN);
    self->needs_header = !sink.take;
    if (!copy_rover(self, who, error) ||
        (request->series && !open_series(self, who, sink, error))) {
        playback_close(self);
        return NULL;
    }
    return self;
}

playback *playback_open(mission *station, address who, const playback_request *request,
                        problem *error) {
    return playback_open_rows(station, who, request, (row_sink){0}, error);
}

void playback_close(playback *self) {
    if (!self)
        return;
    series_replay_close(self->series);
    attachment_release(self->settings.network);
    record_release(&self->current);
    buffer_release(&self->frames);
    buffer_release(&self->layout.channels);
    free(self);
}

const char *const *playback_columns(const playback *self) {
    return series_replay_columns(self->series);
}

static bool play_record(playback *self, span *frames, buffer *out, problem *error) {
    frame next;
    if (!packed_next(frames, &next))
        return packed_refuse_damage(error);
    self->played_until = next.t;
    if (next.t > self->request.to)
        return true;
    if (!packed_read(&next, &self->current, error))
        return false;
    if (self->request.format == TABLE_CSV)
        record_write_csv(out, &self->layout, &self->current);
    else
        record_write_json(out, &self->current);
    return true;
}

static void write_header(const playback *self, buffer *out) {
    if (self->series)
        table_write_header(out, self->request.format, playback_columns(self));
    else if (self->request.format == TABLE_CSV)
        record_write_csv_header(out, &self->layout);
}

static bool read_part(database *db, void *context, problem *error) {
    playback *self = context;
    log_summary still_there;
    return log_read_summary(db, self->settings.rover_id, &still_there, error) &&
           log_read(db, self->settings.rover_id, self->played_until, PART_SIZE, &self->frames,
                    error) &&
           (!self->series || series_replay_prepare(self->series, db, self->played_until,
                                                   buffer_span(&self->frames), error));
}

static bool play_part(playback *self, buffer *out, problem *error) {
    span rest = buffer_span(&self->frames);
    if (self->series)
        return series_replay_play(self->series, rest, &self->played_until, out, error);
    while (rest.length > 0 && self->played_until <= self->request.to)
        if (!play_record(self, &rest, out, error))
            return false;
    return true;
}

bool playback_next(playback *self, buffer *out, bool *more, problem *error) {
    if (self->needs_header)
        write_header(self, out);
    self->needs_header = false;
    if (!store_read(self->station->storage, read_part, self, error) || !play_part(self, out, error))
        return false;
    *more = self->frames.size > 0 && self->played_until < self->request.to;
    if (!*more && self->series)
        series_replay_finish(self->series, out);
    return buffer_ok(out, error);
}
