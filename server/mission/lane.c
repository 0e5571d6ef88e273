/* The pipeline: moves one rover's lane along its log, a slice at a time.
 *
 * A slice resumes from the latest estimates that still hold, runs the next records through them,
 * records the alerts, and shows the result. The lane then queues again behind the other rovers, so
 * one with hours to recompute delays none of them by more than a slice. */

#include "server/base/message.h"
#include "server/mission/episodes.h"
#include "server/mission/registry.h"
#include "server/mission/routes/duties.h"

#define SLICE_SIZE (128 * KIB)

typedef struct {
    lane *lane;
    const lane_info *kind;
    settings settings;
    log_summary log;
    estimates *result;
    cairn_time resumed_at;
    buffer frames;
    int64_t records_run;
    bool alerts_changed;
    leg guided;
    duties tasks;
} slice;

bool lane_is_needed(const lane *self) {
    const unsigned wanted = lanes[self->past.lane].members;
    const bool guides = self->past.lane == LANE_MAPS && self->owner->guided.ever;
    return self->owner->log.records > 0 &&
           (self->requested || !lanes[self->past.lane].on_request) &&
           (!wanted || (self->owner->log.members & wanted) || guides);
}

bool lane_is_starting(const lane *self) {
    return lane_is_needed(self) && !self->shown && self->failure.kind == PROBLEM_NONE;
}

bool lane_has_reached(const lane *self, const log_summary *goal) {
    const progress *at = self->shown ? &self->shown->at : NULL;
    return !lane_is_needed(self) || (at && at->fingerprint == self->owner->settings.fingerprint &&
                                     at->revision >= goal->revision && at->t >= goal->last_t);
}

int64_t rover_pending(const rover *self) {
    int64_t most = 0;
    for (int id = 0; id < LANE_COUNT; id++) {
        const lane *next = &self->lanes[id];
        const int64_t behind = self->log.records - next->records_done;
        if (!lane_has_reached(next, &self->log) && behind > most)
            most = behind;
    }
    return most;
}

const char *rover_failure(const rover *self) {
    for (int id = 0; id < LANE_COUNT; id++)
        if (self->lanes[id].failure.kind != PROBLEM_NONE)
            return self->lanes[id].failure.detail;
    return NULL;
}

/* One read, so that the revision, what is stale and the records all belong to one moment. */
static bool load_slice(database *db, void *context, problem *error) {
    slice *self = context;
    if (!log_read_summary(db, self->settings.rover_id, &self->log, error))
        return false;
    if (self->kind->guide &&
        !task_load(db, self->settings.rover_id, self->log.last_t, &self->guided.task, error))
        return false;
    self->result = history_resume(&self->lane->past, db, &self->settings, self->log.revision);
    if (!self->result)
        return problem_out_of_memory(error);
    self->resumed_at = self->result->at.t;
    return log_read(db, self->settings.rover_id, self->resumed_at, SLICE_SIZE, &self->frames,
                    error) &&
           (!self->kind->reads_duties ||
            duties_load(&self->tasks, db, self->settings.rover_id, self->resumed_at,
                        buffer_span(&self->frames), error));
}

static bool run_records(slice *self, episodes *alarms, problem *error) {
    progress *at = &self->result->at;
    instant now = {0};
    bool ran = true;
    for (span rest = buffer_span(&self->frames); ran && rest.length > 0;) {
        ran = instant_take(&now, &rest, error) &&
              estimates_step(self->result, &self->settings, &now, error);
        if (ran)
            episodes_watch(alarms, self->result, &self->settings);
        if (ran && self->kind->guide)
            self->kind->guide->watch(&self->guided, self->result, &self->settings);
        self->records_run += (int64_t)now.count;
    }
    instant_release(&now);
    at->revision = self->log.revision;
    at->bytes_unsaved += self->frames.size;
    if (ran && self->frames.size == 0 && at->t < self->log.last_t)
        return problem_set(error, PROBLEM_INTERNAL, "the end of the stored log is missing");
    return ran;
}

static bool guide(slice *self, problem *error) {
    return !self->kind->guide || self->result->at.t < self->log.last_t ||
           (buffer_ok(&self->guided.hazards, error) &&
            self->kind->guide->advise(&self->guided, self->lane->owner, self->result,
                                      &self->settings, error));
}

static bool run_slice(slice *self, mission *station, problem *error) {
    if (!store_read(station->storage, load_slice, self, error) ||
        !duties_fetch_routes(&self->tasks, station->routes, error))
        return false;
    self->settings.duties = &self->tasks;
    episodes alarms = episodes_start(&self->result->at, &self->settings);

    const bool ran = run_records(self, &alarms, error) &&
                     estimates_finish(self->result, &self->settings, error) &&
                     episodes_record(&alarms, station->storage, self->settings.rover_id,
                                     &self->alerts_changed, error);
    episodes_release(&alarms);
    if (ran && self->alerts_changed)
        mission_alerts_changed(station);
    if (!ran || !guide(self, error) || !leg_store_end(&self->guided, station->storage, error))
        return false;
    /* Only now: no checkpoint may lie beyond an alert or a task's end that is not yet on disk. */
    history_add(&self->lane->past, self->settings.rover_id, self->result);
    return true;
}

/* While recomputing, the old estimates stay on show, so that a rover never jumps back in time.
 * Returns the estimates to release. */
static estimates *show(lane *self, estimates *fresh, cairn_time resumed_at) {
    rover *owner = self->owner;
    self->records_done = fresh->at.records;
    owner->changed = ++owner->mission->changes;
    self->recomputing |= self->shown && resumed_at < self->shown->at.t;
    if (self->shown && fresh->at.t < self->shown->at.t)
        return fresh;
    owner->recomputed += self->recomputing && fresh->at.lane == LANE_MOTION;
    self->recomputing = false;
    if (owner->session && (fresh->at.lane == LANE_MAPS || fresh->at.lane == LANE_FIELDS))
        owner->session->map_changed = owner->changed;
    estimates *old = self->shown;
    self->shown = fresh;
    return old;
}

static void note_failure(lane *self, const problem *error) {
    if (self->owner->session && self->failure.kind == PROBLEM_NONE &&
        error->kind != PROBLEM_NOT_FOUND)
        message("inference for %s/%s failed, and will be tried again: %s",
                self->owner->session->is.name, self->owner->is.name, error->detail);
    self->failure = *error;
    self->owner->changed = ++self->owner->mission->changes;
}

static void advance(void *context) {
    lane *self = context;
    rover *owner = self->owner;
    mission *station = owner->mission;
    slice work = {.lane = self, .kind = &lanes[self->past.lane]};
    problem error = {0};

    pthread_mutex_lock(&station->lock);
    const bool wanted = owner->session && !station->stopping;
    work.settings = owner->settings;
    attachment_share(work.settings.network);
    if (wanted && work.kind->guide)
        leg_begin(&work.guided, owner);
    pthread_mutex_unlock(&station->lock);

    const bool ran = wanted && run_slice(&work, station, &error);
    buffer_release(&work.frames);
    duties_release(&work.tasks);

    pthread_mutex_lock(&station->lock);
    self->busy = false;
    if (ran) {
        self->failure.kind = PROBLEM_NONE;
        station->totals.records_processed += (uint64_t)work.records_run;
        guidance_show(&owner->guided, &work.guided);
        work.result = show(self, work.result, work.resumed_at);
        lane_wake(self);
    } else if (wanted) {
        note_failure(self, &error);
    }
    if (owner->session)
        (work.alerts_changed ? desk_wake : desk_nudge)(owner->session->desk);
    rover_release(owner);
    pthread_mutex_unlock(&station->lock);
    /* Not under the lock: those woken would preempt a low-priority lane while it held it. */
    pthread_cond_broadcast(&station->progressed);
    estimates_release(work.result);
    attachment_release(work.settings.network);
    leg_release(&work.guided);
}

void lane_wake(lane *self) {
    rover *owner = self->owner;
    if (self->busy || !owner->session || !session_is_running(owner->session) ||
        owner->mission->stopping || lane_has_reached(self, &owner->log))
        return;
    self->work = (job){.run = advance, .context = self};
    self->busy = workers_submit(owner->mission->crews[self->past.lane], &self->work);
    owner->owners += self->busy;
}
