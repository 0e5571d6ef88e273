#include "server/mission/playback.h"

#include <stdlib.h>

#include "server/formats/record_writer.h"
#include "server/mission/registry.h"
#include "server/mission/routes/duties.h"

#define PART_SIZE (64 * KIB)

typedef struct {
    cairn_time t; /* CAIRN_NEVER for no row. */
    table_cell cells[TABLE_CELL_LIMIT];
} row;

struct playback {
    mission *station;
    playback_request request;
    settings settings;
    log_summary log; /* When it was opened. */
    csv_layout layout;
    bool started;
    cairn_time played_until;
    buffer frames;
    instant now;
    record current;

    /* For a series. */
    const series_info *series;
    estimator_id owner;
    estimates *running;
    duties tasks;
    void *review; /* Of a series that is written with hindsight. */
    buffer rows;
    row held;                /* The last that thinning passed over. */
    const char *last_status; /* The first cell's text in the row before. */
    int64_t rows_seen, stride;
};

static bool find_series(playback *self, problem *error) {
    buffer known = {0};
    for (estimator_id id = 0; id < ESTIMATOR_COUNT; id++)
        for (const series_info *series = estimators[id]->series; series && series->name; series++) {
            buffer_list_add(&known, series->name);
            if (strcmp(series->name, self->request.series) == 0) {
                self->series = series;
                self->owner = id;
            }
        }
    if (!self->series)
        problem_set(error, PROBLEM_NOT_FOUND, "there is no series \"%s\"; use %s",
                    self->request.series, buffer_text(&known));
    buffer_release(&known);
    return self->series != NULL;
}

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

static bool restore(database *db, void *context, problem *error) {
    playback *self = context;
    const lane_id home = self->review ? LANE_MOTION : estimators[self->owner]->home;
    self->running =
        history_restore(self->station->saved[home], home, db, &self->settings, self->played_until);
    if (!self->running)
        return problem_out_of_memory(error);
    self->played_until = self->running->at.t;
    return true;
}

static bool open_review(playback *self, address who, problem *error) {
    session_view view = {0};
    if (mission_view(self->station, who.session, self->series->review->lane, &view, error))
        self->review =
            self->series->review->open(&view,
                                       (review_request){self->settings.rover_id, self->request.from,
                                                        self->request.to, self->request.points},
                                       error);
    session_view_release(&view);
    return self->review != NULL;
}

static bool open_series(playback *self, address who, problem *error) {
    if (!find_series(self, error))
        return false;
    const hindsight *review = self->series->review;
    const bool reviewed = review && (!review->needs || (review->needs & self->log.members));
    return (!reviewed || open_review(self, who, error)) &&
           store_read(self->station->storage, restore, self, error);
}

playback *playback_open(mission *station, address who, const playback_request *request,
                        problem *error) {
    playback *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->station = station;
    self->request = *request;
    self->played_until = cairn_time_later(request->from - 1, CAIRN_DAWN);
    self->held.t = CAIRN_NEVER;
    if (!copy_rover(self, who, error) || (request->series && !open_series(self, who, error))) {
        playback_close(self);
        return NULL;
    }
    return self;
}

void playback_close(playback *self) {
    if (!self)
        return;
    if (self->review)
        self->series->review->close(self->review);
    buffer_release(&self->rows);
    duties_release(&self->tasks);
    estimates_release(self->running);
    attachment_release(self->settings.network);
    instant_release(&self->now);
    record_release(&self->current);
    buffer_release(&self->frames);
    buffer_release(&self->layout.channels);
    free(self);
}

static void write_row(playback *self, buffer *out, row *next) {
    if (next->t != CAIRN_NEVER)
        table_write_row(out, self->request.format, self->series->columns, next->t, next->cells);
    next->t = CAIRN_NEVER;
}

/* Thinning counts rows, not seconds: a clock that jumps by decades must not empty the plot. How
 * many rows are to come is estimated from the records still to play. */
static int64_t choose_stride(const playback *self, size_t rows_a_record) {
    const playback_request *request = &self->request;
    if (request->points == 0)
        return 1;
    const double span_left = (double)(self->log.last_t - self->now.t) + 1;
    const double share = (double)(request->to - self->now.t + 1) / span_left;
    const double rows =
        share * (double)(self->log.records - self->running->at.records) * (double)rows_a_record;
    return rows > 0 ? 1 + (int64_t)(rows / (double)request->points) : 1;
}

static void offer_row(playback *self, buffer *out) {
    if (self->series->has_row && !self->series->has_row(self->running->states[self->owner]))
        return;
    row next = {.t = self->now.t};
    self->series->row(self->running->states[self->owner], next.cells);
    if (self->rows_seen == 0)
        self->stride = choose_stride(self, 1);
    /* Both sides of a change of status are kept, so that a plot shows it where it happened. */
    const bool turning = next.cells[0].text != self->last_status;
    self->last_status = next.cells[0].text;
    if (turning)
        write_row(self, out, &self->held);
    if (self->rows_seen++ % self->stride == 0 || turning)
        write_row(self, out, &next);
    self->held = next;
}

/* An instant's rows are kept or thinned away together. */
static void offer_reviewed_rows(playback *self, buffer *out) {
    self->rows.size = 0;
    self->series->review->rows(self->review,
                               &(step_context){&self->now, &self->settings, self->running->states},
                               &self->rows);
    out->failed |= self->rows.failed;
    const size_t count = BUFFER_COUNT(table_row, &self->rows);
    if (count == 0)
        return;
    if (self->rows_seen == 0)
        self->stride = self->series->review->thins_itself ? 1 : choose_stride(self, count);
    const bool kept = self->rows_seen++ % self->stride == 0 || self->now.t == self->request.to;
    for (size_t i = 0; kept && i < count; i++)
        table_write_row(out, self->request.format, self->series->columns, self->now.t,
                        BUFFER_ITEMS(table_row, &self->rows)[i].cells);
}

static bool play_instant(playback *self, span *frames, buffer *out, problem *error) {
    if (!instant_take(&self->now, frames, error))
        return false;
    self->played_until = self->now.t;
    if (self->now.t > self->request.to)
        return true;
    if (!estimates_step(self->running, &self->settings, &self->now, error))
        return false;
    if (self->now.t < self->request.from || !(self->now.members & self->series->members))
        return true;
    if (self->review)
        offer_reviewed_rows(self, out);
    for (size_t i = 0; !self->review && i < self->now.count; i++)
        if (instant_record(&self->now, i)->members & self->series->members)
            offer_row(self, out);
    return true;
}

static bool play_record(playback *self, span *frames, buffer *out, problem *error) {
    frame next;
    if (!packed_next(frames, &next))
        return problem_set(error, PROBLEM_INTERNAL, "a stored chunk of the log is damaged");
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
        table_write_header(out, self->request.format, self->series->columns);
    else if (self->request.format == TABLE_CSV)
        record_write_csv_header(out, &self->layout);
}

static bool read_part(database *db, void *context, problem *error) {
    playback *self = context;
    log_summary still_there;
    return log_read_summary(db, self->settings.rover_id, &still_there, error) &&
           log_read(db, self->settings.rover_id, self->played_until, PART_SIZE, &self->frames,
                    error) &&
           (!self->running || !lanes[self->running->at.lane].reads_duties ||
            duties_load(&self->tasks, db, self->settings.rover_id, self->played_until,
                        buffer_span(&self->frames), error));
}

bool playback_next(playback *self, buffer *out, bool *more, problem *error) {
    if (!self->started)
        write_header(self, out);
    self->started = true;
    if (!store_read(self->station->storage, read_part, self, error) ||
        !duties_fetch_routes(&self->tasks, self->station->routes, error))
        return false;
    self->settings.duties = &self->tasks;
    for (span rest = buffer_span(&self->frames);
         rest.length > 0 && self->played_until <= self->request.to;)
        if (!(self->series ? play_instant : play_record)(self, &rest, out, error))
            return false;
    *more = self->frames.size > 0 && self->played_until < self->request.to;
    if (!*more && self->series)
        write_row(self, out, &self->held);
    return buffer_ok(out, error);
}
