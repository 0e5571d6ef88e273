#include "server/mission/history.h"

#include <math.h>

/* A checkpoint is due after this much log, and twice its own size: the cache then never takes more
 * than half as much disk as the log. */
#define CHECKPOINT_SPACING (256 * KIB)
#define COSTLY_WEIGHT 16 /* A byte of log counts as this many in a costly lane. */

/* NULL if there is no sound one between `after` and `t`. */
static estimates *find_checkpoint(checkpoints *saved, database *db, const settings *with,
                                  cairn_time after, cairn_time t) {
    checkpoint_key key = {.rover = with->rover_id, .fingerprint = with->fingerprint, .t = t};
    buffer state = {0};
    estimates *found = NULL;
    for (; !found && checkpoints_find(saved, &key, &state) && key.t > after; key.t--)
        if (log_unchanged(db, key.rover, key.revision, key.t))
            found = estimates_load(buffer_span(&state));
    buffer_release(&state);
    return found;
}

estimates *history_restore(checkpoints *saved, lane_id lane, database *db, const settings *with,
                           cairn_time t) {
    estimates *found = find_checkpoint(saved, db, with, CAIRN_DAWN, t);
    return found ? found : estimates_start(lane, with);
}

static bool still_holds(const estimates *old, database *db, const settings *with) {
    return old->at.fingerprint == with->fingerprint &&
           log_unchanged(db, with->rover_id, old->at.revision, old->at.t);
}

estimates *history_recall(checkpoints *saved, lane_id lane, database *db, const settings *with,
                          const estimates *nearer, cairn_time t) {
    if (!nearer || nearer->at.lane != lane || nearer->at.t > t || !still_holds(nearer, db, with))
        return history_restore(saved, lane, db, with, t);
    estimates *found = find_checkpoint(saved, db, with, nearer->at.t, t);
    return found ? found : estimates_copy(nearer);
}

/* Memory did not have the very latest, so a checkpoint may lie after what it does have. */
static estimates *rewind_to(history *self, const estimates *in_memory, database *db,
                            const settings *with, int64_t revision) {
    /* A revision from the future means that the database was restored from a backup. */
    checkpoint_key sound = {with->rover_id, with->fingerprint, revision, CAIRN_NEVER};
    if (!in_memory)
        checkpoints_keep_only(self->saved, &sound);
    estimates *found = find_checkpoint(self->saved, db, with,
                                       in_memory ? in_memory->at.t : CAIRN_DAWN, CAIRN_NEVER);
    if (!found)
        found = in_memory ? estimates_copy(in_memory) : estimates_start(self->lane, with);
    if (found) {
        sound.t = found->at.t;
        checkpoints_keep_only(self->saved, &sound);
    }
    return found;
}

estimates *history_resume(history *self, database *db, const settings *with, int64_t revision) {
    const size_t before = self->count;
    while (self->count > 0 && !still_holds(self->recent[self->count - 1], db, with))
        estimates_release(self->recent[--self->count]);
    const estimates *latest = self->count ? self->recent[self->count - 1] : NULL;
    if (latest && self->count == before)
        return estimates_copy(latest);
    return rewind_to(self, latest, db, with, revision);
}

static checkpoint_key key_of(int64_t rover, const progress *at) {
    return (checkpoint_key){rover, at->fingerprint, at->revision, at->t};
}

static void save_if_due(history *self, int64_t rover, estimates *latest) {
    progress *at = &latest->at;
    const size_t unsaved = at->bytes_unsaved;
    const size_t weighed = unsaved * (lanes[self->lane].costly ? COSTLY_WEIGHT : 1);
    if (weighed < CHECKPOINT_SPACING || weighed < 2 * at->saved_size)
        return;
    buffer state = {0};
    at->bytes_unsaved = 0;
    estimates_save(latest, &state);
    at->saved_size = state.size;
    const checkpoint_key key = key_of(rover, at);
    if (!state.failed && weighed >= 2 * state.size)
        checkpoints_save(self->saved, &key, buffer_span(&state));
    else
        at->bytes_unsaved = unsaved;
    buffer_release(&state);
}

bool history_save_parting(checkpoints *saved, int64_t rover, const estimates *latest) {
    const checkpoint_key key = key_of(rover, &latest->at);
    if (checkpoints_have(saved, &key))
        return true;
    buffer state = {0};
    estimates_save(latest, &state);
    if (!state.failed)
        checkpoints_save_parting(saved, &key, buffer_span(&state));
    buffer_release(&state);
    return checkpoints_have(saved, &key);
}

/* Drops the one whose loss leaves the smallest gap for its age, so that gaps widen with age and a
 * rewind replays about as much as it is late. */
static void thin_out(history *self) {
    const int64_t newest = self->recent[self->count - 1]->at.records;
    size_t dropped = 0;
    double smallest = INFINITY;
    for (size_t i = 0; i + 1 < self->count; i++) {
        const int64_t before = i ? self->recent[i - 1]->at.records : 0;
        const int64_t after = self->recent[i + 1]->at.records;
        const double gap = (double)(after - before) / (double)(newest - after + 1);
        if (gap < smallest) {
            smallest = gap;
            dropped = i;
        }
    }
    estimates_release(self->recent[dropped]);
    self->count--;
    memmove(&self->recent[dropped], &self->recent[dropped + 1],
            (self->count - dropped) * sizeof(estimates *));
}

void history_add(history *self, int64_t rover, estimates *latest) {
    save_if_due(self, rover, latest);
    self->recent[self->count++] = estimates_share(latest);
    if (self->count > HISTORY_LENGTH)
        thin_out(self);
}

void history_release(history *self) {
    while (self->count > 0)
        estimates_release(self->recent[--self->count]);
}
