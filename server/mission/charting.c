/* Setting and removing a session's prior map, and keeping it at the session's resolution. */
#include "server/base/clock.h"
#include "server/mission/registry.h"

/* A session, as it was when it was looked up. */
typedef struct {
    int64_t id;
    double resolution;
    bool has_prior, prior_stowed;
} site;

static bool look_up(mission *self, const char *session_name, site *out, problem *error) {
    pthread_mutex_lock(&self->lock);
    const session *found = registry_session(self, session_name, error);
    *out = found ? (site){found->is.id, found->described.resolution, found->prior != NULL,
                          found->sleep.prior_stowed}
                 : (site){0};
    pthread_mutex_unlock(&self->lock);
    return found != NULL;
}

static bool refuse_missing(const char *session_name, problem *error) {
    return problem_set(error, PROBLEM_NOT_FOUND, "session \"%s\" has no prior map", session_name);
}

/* The session must be sure to exist, as it is while `editing` is held. */
static void install(mission *self, const char *session_name, prior_map *prior) {
    problem absence;
    pthread_mutex_lock(&self->lock);
    session *owner = registry_session(self, session_name, &absence);
    registry_set_prior(self, owner, prior);
    session_use(self, owner);
    pthread_mutex_unlock(&self->lock);
}

/* While the image was decoded the session may have been removed, and another given its name. */
static bool save(mission *self, const char *session_name, const stored_prior_map *stored,
                 prior_map *fresh, bool *created, problem *error) {
    site now;
    pthread_mutex_lock(&self->editing);
    const bool saved =
        look_up(self, session_name, &now, error) &&
        (now.id == stored->session_id ||
         problem_set(error, PROBLEM_NOT_FOUND, "session \"%s\" was removed", session_name)) &&
        prior_maps_save(self->storage, stored, created, error);
    if (saved)
        install(self, session_name, fresh);
    pthread_mutex_unlock(&self->editing);
    return saved;
}

static bool check_whole(const prior_map *fresh, double resolution, problem *error) {
    return !fresh->clipped ||
           problem_set(error, PROBLEM_TOO_LARGE,
                       "the map covers more ground than a session holds at a resolution of %g m; "
                       "crop it, or coarsen the session's resolution",
                       resolution);
}

json_t *mission_put_prior(mission *self, const char *session_name, ros_map_files files,
                          const char *by, bool *created, problem *error) {
    stored_prior_map stored = {.set_at = clock_wall(), .yaml = files.yaml, .image = files.image};
    text_format(stored.set_by, sizeof stored.set_by, "%s", by);
    site target;
    pthread_mutex_lock(&self->charting);
    prior_map *fresh = look_up(self, session_name, &target, error)
                           ? prior_map_read(&stored, target.resolution, error)
                           : NULL;
    stored.session_id = target.id;
    const bool saved = fresh && check_whole(fresh, target.resolution, error) &&
                       save(self, session_name, &stored, fresh, created, error);
    pthread_mutex_unlock(&self->charting);
    json_t *shown = saved ? prior_map_show(fresh, error) : NULL;
    prior_map_release(fresh);
    return shown;
}

bool mission_remove_prior(mission *self, const char *session_name, problem *error) {
    site target;
    bool existed;
    pthread_mutex_lock(&self->editing);
    const bool removed = look_up(self, session_name, &target, error) &&
                         prior_maps_remove(self->storage, target.id, &existed, error) &&
                         (existed || refuse_missing(session_name, error));
    if (removed)
        install(self, session_name, NULL);
    pthread_mutex_unlock(&self->editing);
    return removed;
}

json_t *mission_show_prior(mission *self, const char *session_name, problem *error) {
    pthread_mutex_lock(&self->lock);
    const session *found = awake_session(self, session_name, error);
    json_t *shown = found && (found->prior || refuse_missing(session_name, error))
                        ? prior_map_show(found->prior, error)
                        : NULL;
    pthread_mutex_unlock(&self->lock);
    return shown;
}

typedef struct {
    double resolution;
    prior_map *read;
} reading;

static bool read_stored(const stored_prior_map *stored, void *context, problem *error) {
    reading *self = context;
    self->read = prior_map_read(stored, self->resolution, error);
    return self->read || problem_prefix(error, "cannot read the prior map");
}

bool mission_redraw_prior(mission *self, const char *session_name, double resolution,
                          prior_map **redrawn, problem *error) {
    site target;
    problem absence;
    reading work = {resolution, NULL};
    const bool needed = look_up(self, session_name, &target, &absence) && target.has_prior &&
                        target.resolution != resolution;
    const bool done =
        !needed || prior_maps_visit(self->storage, target.id, read_stored, &work, error);
    *redrawn = work.read;
    return done;
}

bool mission_restore_prior(mission *self, const char *session_name, problem *error) {
    site target;
    problem absence;
    if (!look_up(self, session_name, &target, &absence) || !target.prior_stowed)
        return true;
    reading work = {target.resolution, NULL};
    const bool read = prior_maps_visit(self->storage, target.id, read_stored, &work, error);
    pthread_mutex_lock(&self->lock);
    /* The map or its session may have been removed while it was decoded. */
    session *owner = registry_session(self, session_name, &absence);
    if (read && owner && owner->is.id == target.id && owner->sleep.prior_stowed)
        registry_set_prior(self, owner, work.read);
    pthread_mutex_unlock(&self->lock);
    prior_map_release(work.read);
    return read;
}
