#include "server/mission/past/recall.h"

#include "server/mission/registry.h"
#include "server/mission/routes/duties.h"

#define PART_SIZE (32 * KIB)

typedef struct {
    mission *mission;
    lane_id lane;
    cairn_time at;
    settings settings;
    estimates *nearest; /* Of those that are kept; it may be stale. */
    estimates *running;
    buffer frames;
    duties tasks;
} recall;

void recollections_release(recollections *self) {
    for (size_t i = 0; i < RECALLED_LIMIT; i++)
        estimates_release(self->slots[i].kept);
}

void recollections_forget(recollections *self, int64_t rover_id) {
    for (size_t i = 0; i < RECALLED_LIMIT; i++) {
        if (self->slots[i].rover_id != rover_id)
            continue;
        estimates_release(self->slots[i].kept);
        memset(&self->slots[i], 0, sizeof self->slots[i]);
    }
}

/* One slot for each rover and lane: its own, or else the one unused for longest. */
static size_t slot_for(const recollections *self, int64_t rover_id, lane_id which) {
    size_t oldest = 0;
    for (size_t i = 0; i < RECALLED_LIMIT; i++) {
        if (self->slots[i].rover_id == rover_id && self->slots[i].kept->at.lane == which)
            return i;
        oldest = self->slots[i].used < self->slots[oldest].used ? i : oldest;
    }
    return oldest;
}

static void keep(const recall *self) {
    recollections *recalled = &self->mission->recalled;
    pthread_mutex_lock(&self->mission->lock);
    const size_t slot = slot_for(recalled, self->settings.rover_id, self->lane);
    estimates *old = recalled->slots[slot].kept;
    recalled->slots[slot].rover_id = self->settings.rover_id;
    recalled->slots[slot].kept = estimates_share(self->running);
    recalled->slots[slot].used = ++recalled->uses;
    pthread_mutex_unlock(&self->mission->lock);
    estimates_release(old);
}

static bool read_part(database *db, void *context, problem *error) {
    recall *self = context;
    const int64_t rover_id = self->settings.rover_id;
    log_summary log;
    if (!log_read_summary(db, rover_id, &log, error))
        return false;
    if (!self->running) {
        self->running = history_recall(self->mission->saved[self->lane], self->lane, db,
                                       &self->settings, self->nearest, self->at);
        if (!self->running)
            return problem_out_of_memory(error);
        /* The first read's, so that a record which arrives meanwhile makes them stale. */
        self->running->at.revision = log.revision;
    }
    const cairn_time after = self->running->at.t;
    return log_read(db, rover_id, after, PART_SIZE, &self->frames, error) &&
           (!lanes[self->lane].reads_duties ||
            duties_load(&self->tasks, db, rover_id, after, buffer_span(&self->frames), error));
}

static bool run_part(recall *self, bool *arrived, problem *error) {
    instant now = {0};
    bool ran = store_read(self->mission->storage, read_part, self, error) &&
               duties_fetch_routes(&self->tasks, self->mission->routes, error);
    self->settings.duties = &self->tasks;
    *arrived = self->frames.size == 0;
    for (span rest = buffer_span(&self->frames); ran && !*arrived && rest.length > 0;) {
        ran = instant_take(&now, &rest, error);
        *arrived = now.t > self->at;
        ran = ran && (*arrived || estimates_step(self->running, &self->settings, &now, error));
    }
    instant_release(&now);
    return ran;
}

/* Needs the lock. Returns whether anything is left to run. */
static bool begin(recall *self, const rover *source, estimates **out) {
    const lane *live = &source->lanes[self->lane];
    if (!lane_is_needed(live) || source->log.first_t > self->at)
        return false;
    if (self->at >= source->log.last_t && lane_has_reached(live, &source->log)) {
        *out = estimates_share(live->shown);
        return false;
    }
    const recollections *recalled = &self->mission->recalled;
    const size_t slot = slot_for(recalled, source->is.id, self->lane);
    if (recalled->slots[slot].rover_id == source->is.id)
        self->nearest = estimates_share(recalled->slots[slot].kept);
    self->at = cairn_time_earlier(self->at, source->log.last_t);
    self->settings = source->settings;
    attachment_share(self->settings.network);
    return true;
}

bool mission_recall(mission *self, address who, lane_id which, cairn_time at, estimates **out,
                    problem *error) {
    recall work = {.mission = self, .lane = which, .at = at};
    *out = NULL;
    pthread_mutex_lock(&self->lock);
    const rover *source = awake_rover(self, who, error);
    const bool needed = source && begin(&work, source, out);
    pthread_mutex_unlock(&self->lock);
    if (!needed)
        return source != NULL;
    bool ran = true;
    for (bool arrived = false; ran && !arrived;)
        ran = run_part(&work, &arrived, error);
    ran = ran && estimates_finish(work.running, &work.settings, error);
    if (ran) {
        keep(&work);
        *out = estimates_share(work.running);
    }
    estimates_release(work.running);
    estimates_release(work.nearest);
    attachment_release(work.settings.network);
    duties_release(&work.tasks);
    buffer_release(&work.frames);
    return ran;
}
