/* Taking a session's estimates out of memory. */
#include "server/base/clock.h"
#include "server/mission/registry.h"

/* A lane's latest estimates, shared. */
typedef struct {
    int64_t rover_id;
    estimates *shown;
} keepsake;

/* What is freed once the lock has been given up. */
typedef struct {
    buffer keepsakes;
    solutions present, past;
    prior_map *prior;
} leavings;

static bool is_saved(const mission *station, const rover *source, lane_id id) {
    const checkpoint_key end = {source->is.id, source->settings.fingerprint, source->log.revision,
                                source->log.last_t};
    return !lane_is_needed(&source->lanes[id]) || checkpoints_have(station->saved[id], &end);
}

bool session_is_saved(const mission *station, const session *self) {
    for (size_t r = 0; r < entity_count(&self->rovers); r++)
        for (lane_id id = 0; id < LANE_COUNT; id++)
            if (!is_saved(station, rover_at(self, r), id))
                return false;
    return true;
}

static bool gather_keepsakes(const session *self, buffer *keepsakes) {
    for (size_t r = 0; r < entity_count(&self->rovers); r++)
        for (int id = 0; id < LANE_COUNT; id++) {
            const rover *next = rover_at(self, r);
            if (!buffer_reserve(keepsakes, sizeof(keepsake)))
                return false;
            if (next->lanes[id].shown)
                buffer_append(keepsakes,
                              &(keepsake){next->is.id, estimates_share(next->lanes[id].shown)},
                              sizeof(keepsake));
        }
    return true;
}

static bool save_keepsakes(const mission *station, const buffer *keepsakes) {
    for (size_t i = 0; i < BUFFER_COUNT(keepsake, keepsakes); i++) {
        const keepsake *next = &BUFFER_ITEMS(const keepsake, keepsakes)[i];
        if (!history_save_parting(station->saved[next->shown->at.lane], next->rover_id,
                                  next->shown))
            return false;
    }
    return true;
}

/* The keepsakes still share most of what this lets go of. */
static void empty_rover(rover *self) {
    for (int id = 0; id < LANE_COUNT; id++) {
        history_release(&self->lanes[id].past);
        estimates_release(self->lanes[id].shown);
        self->lanes[id].shown = NULL;
    }
    piloting_release(&self->crew);
    self->crew = (piloting){0};
    guidance_release(&self->guided);
    recollections_forget(&self->mission->recalled, self->is.id);
    digest_shelf_forget(&self->mission->digests, self->is.id);
}

static void exchange(solutions *first, solutions *second) {
    const solutions held = *first;
    *first = *second;
    *second = held;
}

/* `left` comes with new solutions, and takes the old. */
static void empty_session(session *self, leavings *left) {
    for (size_t r = 0; r < entity_count(&self->rovers); r++)
        empty_rover(rover_at(self, r));
    exchange(&self->present, &left->present);
    exchange(&self->past, &left->past);
    left->prior = self->prior;
    self->sleep.prior_stowed |= self->prior != NULL;
    self->prior = NULL;
    self->sleep.stage = SESSION_ASLEEP;
}

static void leavings_release(leavings *self) {
    for (size_t i = 0; i < BUFFER_COUNT(keepsake, &self->keepsakes); i++)
        estimates_release(BUFFER_ITEMS(keepsake, &self->keepsakes)[i].shown);
    buffer_release(&self->keepsakes);
    solutions_release(&self->present);
    solutions_release(&self->past);
    prior_map_release(self->prior);
}

bool session_is_at_rest(session *self) {
    if (!session_is_awake(self) || desk_is_busy(self->desk))
        return false;
    for (size_t r = 0; r < entity_count(&self->rovers); r++)
        for (int id = 0; id < LANE_COUNT; id++) {
            const lane *next = &rover_at(self, r)->lanes[id];
            if (next->busy || !lane_has_reached(next, &next->owner->log))
                return false;
        }
    return true;
}

void session_put_to_sleep(mission *station, session *self) {
    const entity chosen = self->is;
    const cairn_time used_at = self->sleep.used_at;
    leavings left = {0};
    bool ready = gather_keepsakes(self, &left.keepsakes);
    pthread_mutex_unlock(&station->lock);
    ready = ready && save_keepsakes(station, &left.keepsakes) &&
            solutions_create(&left.present, station) && solutions_create(&left.past, station);
    pthread_mutex_lock(&station->lock);
    problem gone;
    self = registry_session(station, chosen.name, &gone);
    if (self && self->is.id == chosen.id && self->sleep.used_at == used_at) {
        if (!ready)
            self->sleep.used_at = clock_steady(); /* The disk may have room after another spell. */
        else if (session_is_at_rest(self))
            empty_session(self, &left);
    }
    pthread_mutex_unlock(&station->lock);
    leavings_release(&left);
    pthread_mutex_lock(&station->lock);
}
