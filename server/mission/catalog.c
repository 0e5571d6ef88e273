/* Creating, describing and removing: first in the store, then in memory. */
#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/mission/registry.h"

/* A session or rover, as far as it exists. Its pointers hold while `editing` is held. */
typedef struct {
    session *owner; /* NULL for a session. */
    entity *existing;
    catalog_entry entry;
} target;

/* What takes effect at the same moment as a description. */
typedef struct {
    attachment *network; /* A rover's; NULL for none. */
    prior_map *redrawn;  /* A session's prior map at its new resolution; NULL to leave it. */
} fittings;

static target look_up(mission *self, address who, problem *absence) {
    target found = {.entry.created_at = clock_wall()};
    pthread_mutex_lock(&self->lock);
    session *named = registry_session(self, who.session, absence);
    found.owner = who.rover ? named : NULL;
    found.existing = who.rover ? (entity *)registry_rover(self, who, absence) : (entity *)named;
    pthread_mutex_unlock(&self->lock);
    found.entry.id = found.existing ? found.existing->id : 0;
    found.entry.session_id = found.owner ? found.owner->is.id : 0;
    text_format(found.entry.name, sizeof found.entry.name, "%s",
                who.rover ? who.rover : who.session);
    return found;
}

static bool check_room(const mission *self, const target *wanted, problem *error) {
    if (wanted->owner && entity_count(&wanted->owner->rovers) >= ROVER_LIMIT)
        return problem_set(error, PROBLEM_CONFLICT, "a session holds at most %d rovers",
                           ROVER_LIMIT);
    if (!wanted->owner && entity_count(&self->sessions) >= SESSION_LIMIT)
        return problem_set(error, PROBLEM_CONFLICT, "a station holds at most %d sessions",
                           SESSION_LIMIT);
    return true;
}

bool mission_check_free(mission *self, const char *session_name, problem *error) {
    const target wanted = look_up(self, (address){session_name, NULL}, error);
    if (wanted.existing)
        return problem_set(error, PROBLEM_CONFLICT,
                           "there already is a session \"%s\"; choose another name", session_name);
    pthread_mutex_lock(&self->lock);
    const bool fits = check_room(self, &wanted, error);
    pthread_mutex_unlock(&self->lock);
    return fits;
}

/* With `description` NULL, one that exists is left as it is. A rover's session must exist. */
static bool put(mission *self, address who, const char *description, fittings with, bool *created,
                problem *error) {
    problem absence;
    target wanted = look_up(self, who, &absence);
    *created = !wanted.existing;
    if (wanted.existing && !description)
        return true;
    wanted.entry.description = span_of(description ? description : "{}");
    if ((*created && !check_room(self, &wanted, error)) ||
        !catalog_save(self->storage, &wanted.entry, error))
        return false;
    pthread_mutex_lock(&self->lock);
    entity *stands = registry_put(self, wanted.owner, &wanted.entry, error);
    if (stands && who.rover)
        registry_attach((rover *)stands, with.network);
    /* The map may have been removed while it was redrawn. */
    if (stands && with.redrawn && ((session *)stands)->prior)
        registry_set_prior(self, (session *)stands, with.redrawn);
    pthread_mutex_unlock(&self->lock);
    return stands != NULL;
}

static bool put_with_session(mission *self, address who, const char *description, fittings with,
                             bool *created, problem *error) {
    pthread_mutex_lock(&self->editing);
    const bool stands = (!who.rover || put(self, (address){who.session, NULL}, NULL, (fittings){0},
                                           created, error)) &&
                        put(self, who, description, with, created, error);
    pthread_mutex_unlock(&self->editing);
    return stands;
}

bool mission_ensure_rover(mission *self, address who, problem *error) {
    bool created;
    return put_with_session(self, who, NULL, (fittings){0}, &created, error);
}

static bool put_with_network(mission *self, address who, const char *description,
                             const json_t *given, bool *created, problem *error) {
    if (!given)
        return put_with_session(self, who, description, (fittings){0}, created, error);
    pthread_mutex_lock(&self->attaching);
    attachment *network = attachment_create(self->networks, given, NULL, error);
    const bool stands = network && put_with_session(self, who, description,
                                                    (fittings){.network = network}, created, error);
    pthread_mutex_unlock(&self->attaching);
    attachment_release(network);
    return stands;
}

static bool put_with_prior(mission *self, address who, const char *description, double resolution,
                           bool *created, problem *error) {
    fittings with = {0};
    pthread_mutex_lock(&self->charting);
    const bool stands = mission_redraw_prior(self, who.session, resolution, &with.redrawn, error) &&
                        put_with_session(self, who, description, with, created, error);
    pthread_mutex_unlock(&self->charting);
    prior_map_release(with.redrawn);
    return stands;
}

bool mission_check_description(bool of_rover, json_t *description, problem *error) {
    session_description as_session;
    rover_description as_rover;
    json_object_del(description, "name");
    json_object_del(description, "summary");
    if (of_rover)
        json_object_del(description, "state");
    if (!(of_rover ? rover_description_read(description, &as_rover, error)
                   : session_description_read(description, &as_session, error)))
        return false;
    json_drop_nulls(description);
    return of_rover || fields_check_sizes(json_object_get(description, "fields"), error);
}

bool mission_describe(mission *self, address who, json_t *description, bool *created,
                      problem *error) {
    session_description as_session;
    if (!mission_check_description(who.rover, description, error) ||
        (!who.rover && !session_description_read(description, &as_session, error)))
        return false;
    buffer text = {0};
    json_write(&text, description);
    buffer_text(&text);
    const bool described =
        buffer_ok(&text, error) &&
        (who.rover ? put_with_network(self, who, text.data, json_object_get(description, "network"),
                                      created, error)
                   : put_with_prior(self, who, text.data, as_session.resolution, created, error));
    buffer_release(&text);
    return described;
}

static void drop_checkpoints(mission *self, const rover *doomed) {
    for (int id = 0; id < LANE_COUNT; id++)
        checkpoints_keep_only(self->saved[id],
                              &(checkpoint_key){.rover = doomed->is.id, .t = CAIRN_DAWN});
}

static void forget(mission *self, const target *doomed) {
    session *whole = doomed->owner ? NULL : (session *)doomed->existing;
    for (size_t i = 0; whole && i < entity_count(&whole->rovers); i++)
        drop_checkpoints(self, rover_at(whole, i));
    if (!whole)
        drop_checkpoints(self, (rover *)doomed->existing);
    pthread_mutex_lock(&self->lock);
    if (whole)
        registry_remove_session(self, whole);
    else
        registry_remove_rover((rover *)doomed->existing);
    pthread_mutex_unlock(&self->lock);
}

bool mission_remove(mission *self, address who, problem *error) {
    pthread_mutex_lock(&self->editing);
    const target doomed = look_up(self, who, error);
    const bool removed = doomed.existing && catalog_delete(self->storage, &doomed.entry, error);
    if (removed)
        forget(self, &doomed);
    pthread_mutex_unlock(&self->editing);
    return removed;
}

bool mission_session_id(mission *self, const char *session_name, int64_t *id, problem *error) {
    pthread_mutex_lock(&self->lock);
    const session *found = registry_session(self, session_name, error);
    *id = found ? found->is.id : 0;
    pthread_mutex_unlock(&self->lock);
    return found != NULL;
}

bool mission_rover_id(mission *self, address who, int64_t *id, problem *error) {
    pthread_mutex_lock(&self->lock);
    const rover *found = registry_rover(self, who, error);
    *id = found ? found->is.id : 0;
    pthread_mutex_unlock(&self->lock);
    return found != NULL;
}
