#include "server/mission/series_replay.h"

#include <stdlib.h>

#include "server/mission/registry.h"
#include "server/mission/routes/duties.h"

typedef struct {
    cairn_time t; /* CAIRN_NEVER for no row. */
    table_cell cells[TABLE_CELL_LIMIT];
} row;

struct series_replay {
    mission *station;
    playback_request request;
    settings settings;
    log_summary log;
    row_sink sink;
    const series_info *series;
    estimator_id owner;
    estimates *running;
    instant now;
    duties tasks;
    void *review; /* Of a series that is written with hindsight. */
    buffer rows;
    row held;                /* The last that thinning passed over. */
    const char *last_status; /* The first cell's text in the row before. */
    int64_t rows_seen, stride;
};

static bool find_series(series_replay *self, problem *error) {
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

static bool restore(database *db, void *context, problem *error) {
    series_replay *self = context;
    const lane_id home = self->review ? LANE_MOTION : estimators[self->owner]->home;
    self->running = history_restore(self->station->saved[home], home, db, &self->settings,
                                    cairn_time_later(self->request.from - 1, CAIRN_DAWN));
    return self->running || problem_out_of_memory(error);
}

/* A moment may fall between two records, and a review must know which is its last. */
static void end_with_view(series_replay *self, const session_view *view) {
    for (size_t i = 0; self->request.at != CAIRN_NEVER && i < session_view_count(view); i++)
        if (session_view_rover(view, i)->id == self->settings.rover_id)
            self->request.to =
                cairn_time_earlier(self->request.to, session_view_rover(view, i)->shown->at.t);
}

static bool open_review(series_replay *self, address who, problem *error) {
    session_view view = {0};
    const bool viewed = mission_view(self->station, who.session, self->series->review->lane,
                                     self->request.at, &view, error);
    end_with_view(self, &view);
    if (viewed)
        self->review =
            self->series->review->open(&view,
                                       (review_request){self->settings.rover_id, self->request.from,
                                                        self->request.to, self->request.points},
                                       error);
    session_view_release(&view);
    return self->review != NULL;
}

static bool open_series(series_replay *self, address who, problem *error) {
    if (!find_series(self, error))
        return false;
    const hindsight *review = self->series->review;
    const bool reviewed = review && (!review->needs || (review->needs & self->log.members));
    return (!reviewed || open_review(self, who, error)) &&
           store_read(self->station->storage, restore, self, error);
}

series_replay *series_replay_open(mission *station, address who, const playback_request *request,
                                  const settings *with, const log_summary *log, row_sink sink,
                                  problem *error) {
    series_replay *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->station = station;
    self->request = *request;
    self->settings = *with;
    self->log = *log;
    self->sink = sink;
    self->held.t = CAIRN_NEVER;
    if (open_series(self, who, error))
        return self;
    series_replay_close(self);
    return NULL;
}

void series_replay_close(series_replay *self) {
    if (!self)
        return;
    if (self->review)
        self->series->review->close(self->review);
    buffer_release(&self->rows);
    duties_release(&self->tasks);
    estimates_release(self->running);
    instant_release(&self->now);
    free(self);
}

const char *const *series_replay_columns(const series_replay *self) {
    return self->series->columns;
}

cairn_time series_replay_start(const series_replay *self) {
    return self->running->at.t;
}

static void write_row(series_replay *self, buffer *out, row *next) {
    if (next->t != CAIRN_NEVER)
        self->sink.take(self->sink.context, out, next->t, next->cells);
    next->t = CAIRN_NEVER;
}

/* Thinning counts rows, not seconds: a clock that jumps by decades must not empty the plot. How
 * many rows are to come is estimated from the records still to play. */
static int64_t choose_stride(const series_replay *self, size_t rows_a_record) {
    const playback_request *request = &self->request;
    if (request->points == 0)
        return 1;
    const double span_left = (double)(self->log.last_t - self->now.t) + 1;
    const double share = (double)(request->to - self->now.t + 1) / span_left;
    const double rows =
        share * (double)(self->log.records - self->running->at.records) * (double)rows_a_record;
    return rows > 0 ? 1 + (int64_t)(rows / (double)request->points) : 1;
}

static void offer_row(series_replay *self, buffer *out) {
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
static void offer_reviewed_rows(series_replay *self, buffer *out) {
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
        self->sink.take(self->sink.context, out, self->now.t,
                        BUFFER_ITEMS(table_row, &self->rows)[i].cells);
}

static bool play_instant(series_replay *self, span *frames, buffer *out, problem *error) {
    if (!instant_take(&self->now, frames, error))
        return false;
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

bool series_replay_prepare(series_replay *self, database *db, cairn_time after, span frames,
                           problem *error) {
    return !lanes[self->running->at.lane].reads_duties ||
           duties_load(&self->tasks, db, self->settings.rover_id, after, frames, error);
}

bool series_replay_play(series_replay *self, span frames, cairn_time *played_until, buffer *out,
                        problem *error) {
    if (!duties_fetch_routes(&self->tasks, self->station->routes, error))
        return false;
    self->settings.duties = &self->tasks;
    while (frames.length > 0 && *played_until <= self->request.to) {
        if (!play_instant(self, &frames, out, error))
            return false;
        *played_until = self->now.t;
    }
    return true;
}

void series_replay_finish(series_replay *self, buffer *out) {
    write_row(self, out, &self->held);
}
