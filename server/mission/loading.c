/* Registering what the store holds: all of it at the start, and one session later. Their estimates
 * stay on disk until they wake. */
#include "server/mission/registry.h"

typedef struct {
    mission *mission;
    const char *name; /* For a draft; otherwise NULL. */
    session *session; /* The last one loaded. */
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

static entity *add(loading *state, const catalog_entry *entry, problem *error) {
    if (entry->session_id)
        return registry_put(state->mission, state->session, entry, error);
    catalog_entry named = *entry;
    if (state->name)
        text_format(named.name, sizeof named.name, "%s", state->name);
    state->session = (session *)registry_put(state->mission, NULL, &named, error);
    if (state->session)
        state->session->sleep =
            (slumber){.stage = SESSION_LOADING, .used_at = CAIRN_DAWN, .prior_stowed = true};
    return (entity *)state->session;
}

static bool load_entry(database *db, const catalog_entry *entry, void *context, problem *error) {
    loading *state = context;
    mission *self = state->mission;
    belongings kept = {0};
    const bool loaded = !entry->session_id || read_belongings(&kept, db, entry->id, error);
    pthread_mutex_lock(&self->lock);
    entity *added = loaded ? add(state, entry, error) : NULL;
    if (added && entry->session_id) {
        hand_over(&kept, (rover *)added);
    } else {
        buffer_release(&kept.channels);
        mailbox_release(&kept.mail);
    }
    pthread_mutex_unlock(&self->lock);
    return added || problem_prefix(error, "cannot load \"%s\"", entry->name);
}

/* Lanes may start only once all is loaded: a session's origin may come from its last rover. */
bool mission_load(mission *self, problem *error) {
    if (!catalog_delete_drafts(self->storage, error) ||
        !catalog_visit(self->storage, 0, load_entry, &(loading){.mission = self}, error))
        return false;
    for (size_t s = 0; s < entity_count(&self->sessions); s++) {
        session *loaded = session_at(self, s);
        if (!mission_restore_attachments(self, loaded, error))
            return false;
        loaded->sleep.behind = !session_is_saved(self, loaded);
        loaded->sleep.stage = SESSION_ASLEEP;
    }
    return true;
}

/* It gets its name in the store last, so that no start ever meets a session that cannot be loaded.
 */
static bool adopt(loading *state, int64_t draft_id, problem *error) {
    mission *self = state->mission;
    return mission_check_free(self, state->name, error) &&
           catalog_visit(self->storage, draft_id, load_entry, state, error) && state->session &&
           mission_restore_prior(self, state->name, error) &&
           mission_restore_attachments(self, state->session, error) &&
           catalog_rename(self->storage, draft_id, state->name, error);
}

bool mission_adopt(mission *self, int64_t draft_id, const char *session_name, problem *error) {
    loading state = {.mission = self, .name = session_name};
    pthread_mutex_lock(&self->attaching);
    pthread_mutex_lock(&self->charting);
    pthread_mutex_lock(&self->editing);
    const bool adopted = adopt(&state, draft_id, error);
    pthread_mutex_lock(&self->lock);
    if (adopted) {
        state.session->sleep.stage = SESSION_ASLEEP;
        session_use(self, state.session);
    } else if (state.session) {
        registry_remove_session(self, state.session);
    }
    pthread_mutex_unlock(&self->lock);
    pthread_mutex_unlock(&self->editing);
    pthread_mutex_unlock(&self->charting);
    pthread_mutex_unlock(&self->attaching);
    return adopted;
}
