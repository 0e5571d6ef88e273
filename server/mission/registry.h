/* The mission's insides, shared by the files of this folder only.
 *
 * `lock` guards every session and rover, and is never held across SQL or inference. `editing` is
 * held across the store's write by whoever creates, describes or removes, and is taken first.
 * `attaching` comes before both. It is held by whoever stores, removes or attaches a network, so
 * that none changes while it is fitted to a rover. Uplink never takes it.
 * `charting` comes between that and `editing`. It is held by whoever sets a
 * prior map or describes a session, so that no resolution changes while a map is drawn at it. */
#ifndef SERVER_MISSION_REGISTRY_H
#define SERVER_MISSION_REGISTRY_H

#include <pthread.h>

#include "server/base/workers.h"
#include "server/mission/history.h"
#include "server/mission/mission.h"
#include "server/mission/past/recall.h"
#include "server/mission/piloting.h"
#include "server/mission/plots/plots.h"
#include "server/mission/rescue/desk.h"
#include "server/mission/routes/shelf.h"
#include "server/mission/session_view.h"
#include "server/mission/sleep/sleep.h"
#include "server/store/catalog.h"

/* Each request that waits for inference holds a thread, and uplink must always find one. */
enum { WAITER_LIMIT = 192 };

typedef struct rover rover;
typedef struct session session;

typedef struct {
    rover *owner;
    job work;
    bool requested; /* For a lane that runs on request. It is never taken back. */
    bool busy;      /* Queued or running. Only then is `past` touched, and with no lock. */
    history past;
    bool recomputing;     /* It has gone back, and not yet come to where `shown` is. */
    estimates *shown;     /* NULL until there are any. */
    int64_t records_done; /* By the last slice, shown or not. */
    problem failure;      /* Of the last attempt. */
} lane;

/* What sessions and rovers share. */
typedef struct {
    int64_t id;
    char name[NAME_SIZE];
    cairn_time created_at;
    json_t *description; /* As it was given. */
} entity;

struct rover {
    entity is;
    size_t owners; /* Its session, and each busy lane. */
    mission *mission;
    session *session; /* NULL once removed. */
    uint64_t description_hash;
    settings settings;
    log_summary log;
    buffer channels;
    cairn_time heard_steady;  /* When it was last heard, or the station started. */
    cairn_time silence_noted; /* The log's `heard_at` for which the alert has been seen to. */
    uint64_t changed;
    int64_t recomputed; /* How often its past estimates have been replaced. */
    lane lanes[LANE_COUNT];
    mailbox mail;
    guidance guided;
    piloting crew;          /* The map lane's own. */
    cairn_pace repeat_pace; /* The route lane's own. */
};

/* What is solved for all of a session's rovers together. */
typedef struct {
    sonar_cache *sonar;
    field_solution *fields;
} solutions;

struct session {
    entity is;
    session_description described;
    first_fix fix;
    slumber sleep;
    prior_map *prior; /* NULL for none, or asleep. Its grid is at the described resolution. */
    solutions present, past; /* Apart, so that looking back undoes none of the present's work. */
    buffer rovers;           /* Of pointers, sorted by name. */
    desk *desk;
    buffer hazards; /* Of cairn_hazard. */
    uint64_t roster_changed, map_changed, rescues_changed, commands_changed;
};

struct mission {
    store *storage;
    library *networks;
    route_shelf *routes;
    checkpoints *saved[LANE_COUNT];
    workers *crews[LANE_COUNT], *rescuers, *wakers;
    turnstile solving;
    cairn_time sleep_after;
    pthread_t watchdog, sleep_keeper;
    bool has_watchdog, has_sleep_keeper;

    pthread_mutex_t attaching, charting, editing, lock;
    pthread_cond_t progressed, stopped;
    buffer sessions; /* Of pointers, sorted by name. */
    bool stopping;
    size_t settling;                 /* Requests that wait for inference. */
    uint64_t changes, alert_changes; /* Each `changed` above is a value of `changes`. */
    void (*notify)(void *context);
    void *notify_context;
    mission_totals totals;
    recollections recalled;
    digest_shelf digests;
};

static inline size_t entity_count(const buffer *list) {
    return BUFFER_COUNT(entity *, list);
}

static inline session *session_at(const mission *self, size_t index) {
    return (session *)BUFFER_ITEMS(entity *, &self->sessions)[index];
}

static inline rover *rover_at(const session *self, size_t index) {
    return (rover *)BUFFER_ITEMS(entity *, &self->rovers)[index];
}

/* Everything below needs `lock`, unless it says otherwise. */

/* registry.c. The first two do not wake a session: to read its estimates, see sleep/sleep.h. */
session *registry_session(mission *self, const char *name, problem *error);
rover *registry_rover(mission *self, address who, problem *error);
/* When its last batch came, on the wall clock; CAIRN_DAWN if none has. */
cairn_time session_heard_at(const session *self);
/* Creates the entry's session (`owner` NULL) or rover, or replaces its description. */
entity *registry_put(mission *self, session *owner, const catalog_entry *entry, problem *error);
void registry_remove_session(mission *self, session *doomed);
void registry_remove_rover(rover *doomed);
/* Takes in a log summary unless a later one is known, and follows it through to the lanes. */
void registry_update_log(rover *self, const log_summary *log);
/* Shares `network`, which may be NULL, in place of the one that the rover had. */
void registry_attach(rover *self, attachment *network);
/* The same for a session and its prior map. */
void registry_set_prior(mission *self, session *owner, prior_map *prior);
void rover_release(rover *self);
/* No lock. The first leaves nothing to release when it fails. */
bool solutions_create(solutions *self, mission *station);
void solutions_release(const solutions *self);

/* catalog.c; takes both locks itself. Creates the rover with defaults if there is none. */
bool mission_ensure_rover(mission *self, address who, problem *error);

/* No lock. Also tidies it, as mission_describe says. */
bool mission_check_description(bool of_rover, json_t *description, problem *error);
/* Takes the lock itself. Whether a session of that name could be created. */
bool mission_check_free(mission *self, const char *session_name, problem *error);

/* loading.c; no lock. The second makes a session of a draft, or leaves that as it was. */
bool mission_load(mission *self, problem *error);
bool mission_adopt(mission *self, int64_t draft_id, const char *session_name, problem *error);

/* networks/keeping.c; no lock. For a session that is being loaded. */
bool mission_restore_attachments(mission *self, const session *loaded, problem *error);

/* charting.c; needs `charting`, and takes `lock` itself. Gives the session's prior map at a new
 * resolution, or NULL if there is none or the resolution is the same. The caller releases it. */
bool mission_redraw_prior(mission *self, const char *session_name, double resolution,
                          prior_map **redrawn, problem *error);
/* The same locks. Reads the prior map back, if the session has put it away. */
bool mission_restore_prior(mission *self, const char *session_name, problem *error);

/* session_view.c; takes the lock itself. `at` is CAIRN_NEVER for the present. Start from {0}; the
 * caller releases the view, after a failure too.
 */
bool mission_view(mission *self, const char *session_name, lane_id which, cairn_time at,
                  session_view *view, problem *error);

/* lane.c */
void lane_wake(lane *self);
bool lane_is_needed(const lane *self);
/* Whether it has yet to show anything, or to fail. */
bool lane_is_starting(const lane *self);
/* Whether it shows the present settings, and the log at least as far as `goal`. */
bool lane_has_reached(const lane *self, const log_summary *goal);
/* Stored records that the rover's slowest lane does not show yet. */
int64_t rover_pending(const rover *self);
/* Why one of its lanes last failed; NULL if none did. */
const char *rover_failure(const rover *self);

/* watchdog.c; no lock. */
#define SILENT_ALERT "silent"
void *watchdog_run(void *context);

#endif
