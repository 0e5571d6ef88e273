/* Starting and stopping the mission, and what it counts. */
#include <sched.h>
#include <stdlib.h>

#include "server/mission/registry.h"

/* Sessions that may solve sonar or fields at once, since a solve can take 200 MB. */
enum { SOLVING_PLACES = 4 };

typedef struct {
    mission *mission;
    session *owner; /* The last one loaded. */
} loading;

/* All that is stored about a rover, beyond its description. */
typedef struct {
    log_summary log;
    buffer channels;
    mailbox mail;
    guidance guided;
    bool repeated;
} belongings;

static bool read_belongings(belongings *self, database *db, int64_t id, problem *error) {
    if (!log_read_summary(db, id, &self->log, error) ||
        !log_read_channels(db, id, &self->channels, error) ||
        !mailbox_read(&self->mail, db, id, error) ||
        !task_load(db, id, self->log.last_t, &self->guided.task, error))
        return false;
    self->guided.ever =
        task_is_running(&self->guided.task) || tasks_pending(db, id, self->log.last_t);
    self->repeated = tasks_ever_repeated(db, id);
    return true;
}

static void hand_over(const belongings *self, rover *owner) {
    owner->channels = self->channels;
    owner->mail = self->mail;
    owner->guided = self->guided;
    owner->lanes[LANE_ROUTE].requested = self->repeated;
    registry_update_log(owner, &self->log);
}

static bool load_entry(database *db, const catalog_entry *entry, void *context, problem *error) {
    loading *state = context;
    mission *self = state->mission;
    belongings kept = {0};
    const bool loaded = !entry->session_id || read_belongings(&kept, db, entry->id, error);
    pthread_mutex_lock(&self->lock);
    entity *added =
        loaded ? registry_put(self, entry->session_id ? state->owner : NULL, entry, error) : NULL;
    if (added && entry->session_id) {
        hand_over(&kept, (rover *)added);
    } else {
        state->owner = (session *)added;
        buffer_release(&kept.channels);
        mailbox_release(&kept.mail);
    }
    pthread_mutex_unlock(&self->lock);
    return added || problem_prefix(error, "cannot load \"%s\"", entry->name);
}

/* Before any lane runs, so that no rescuer is guided to its own goal, or anyone through a hazard.
 * A round that fails is tried again, as at any other time. */
static void restore_rescues(mission *self) {
    problem ignored;
    for (size_t s = 0; s < entity_count(&self->sessions); s++)
        desk_run(self, session_at(self, s)->is.name, NULL, &ignored);
}

/* Lanes start only once all is loaded: a session's origin may come from its last rover. */
static void start_lanes(mission *self) {
    pthread_mutex_lock(&self->lock);
    self->stopping = false;
    for (size_t s = 0; s < entity_count(&self->sessions); s++)
        for (size_t r = 0; r < entity_count(&session_at(self, s)->rovers); r++)
            for (int id = 0; id < LANE_COUNT; id++)
                lane_wake(&rover_at(session_at(self, s), r)->lanes[id]);
    pthread_mutex_unlock(&self->lock);
}

static size_t usable_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

static bool start(mission *self, problem *error) {
    for (int id = 0; id < LANE_COUNT; id++) {
        self->saved[id] = checkpoints_open(self->storage, lanes[id].name);
        self->crews[id] = workers_create(lanes[id].name, usable_cores(), lanes[id].niceness);
        if (!self->crews[id])
            return problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
    }
    self->rescuers = workers_create("rescue", usable_cores(), lanes[LANE_NETWORK].niceness);
    if (!self->rescuers)
        return problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
    self->networks = library_open(self->storage);
    self->routes = route_shelf_open(self->storage);
    if (!self->networks || !self->routes)
        return problem_out_of_memory(error);
    if (!catalog_visit(self->storage, load_entry, &(loading){.mission = self}, error) ||
        !mission_restore_attachments(self, error))
        return false;
    mission_restore_priors(self);
    restore_rescues(self);
    start_lanes(self);
    self->has_watchdog = pthread_create(&self->watchdog, NULL, watchdog_run, self) == 0;
    return self->has_watchdog || problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
}

mission *mission_open(store *storage, problem *error) {
    mission *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->storage = storage;
    self->stopping = true;
    turnstile_init(&self->solving, SOLVING_PLACES, SIZE_MAX);
    pthread_mutex_init(&self->attaching, NULL);
    pthread_mutex_init(&self->charting, NULL);
    pthread_mutex_init(&self->editing, NULL);
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->progressed, NULL);
    pthread_cond_init(&self->stopped, NULL);
    if (start(self, error))
        return self;
    mission_close(self);
    return NULL;
}

void mission_interrupt(mission *self) {
    pthread_mutex_lock(&self->lock);
    self->stopping = true;
    pthread_cond_broadcast(&self->progressed);
    pthread_cond_broadcast(&self->stopped);
    pthread_mutex_unlock(&self->lock);
}

void mission_close(mission *self) {
    if (!self)
        return;
    mission_interrupt(self);
    if (self->has_watchdog)
        pthread_join(self->watchdog, NULL);
    workers_destroy(self->rescuers);
    for (int id = 0; id < LANE_COUNT; id++) {
        workers_destroy(self->crews[id]);
        checkpoints_close(self->saved[id]);
    }
    while (entity_count(&self->sessions) > 0)
        registry_remove_session(self, session_at(self, entity_count(&self->sessions) - 1));
    buffer_release(&self->sessions);
    library_close(self->networks);
    route_shelf_close(self->routes);
    pthread_cond_destroy(&self->stopped);
    pthread_cond_destroy(&self->progressed);
    pthread_mutex_destroy(&self->lock);
    pthread_mutex_destroy(&self->editing);
    pthread_mutex_destroy(&self->charting);
    pthread_mutex_destroy(&self->attaching);
    turnstile_release(&self->solving);
    free(self);
}

void mission_on_alert(mission *self, void (*notify)(void *context), void *context) {
    pthread_mutex_lock(&self->lock);
    self->notify = notify;
    self->notify_context = context;
    pthread_mutex_unlock(&self->lock);
}

void mission_alerts_changed(mission *self) {
    pthread_mutex_lock(&self->lock);
    self->alert_changes++;
    if (self->notify)
        self->notify(self->notify_context);
    pthread_mutex_unlock(&self->lock);
}

uint64_t mission_alert_changes(mission *self) {
    pthread_mutex_lock(&self->lock);
    const uint64_t changes = self->alert_changes;
    pthread_mutex_unlock(&self->lock);
    return changes;
}

mission_totals mission_count(mission *self) {
    pthread_mutex_lock(&self->lock);
    mission_totals totals = self->totals;
    totals.sessions = entity_count(&self->sessions);
    for (size_t s = 0; s < entity_count(&self->sessions); s++)
        for (size_t r = 0; r < entity_count(&session_at(self, s)->rovers); r++) {
            const rover *next = rover_at(session_at(self, s), r);
            totals.rovers++;
            totals.records_stored += (uint64_t)next->log.records;
            totals.records_pending += (uint64_t)rover_pending(next);
        }
    pthread_mutex_unlock(&self->lock);
    return totals;
}
