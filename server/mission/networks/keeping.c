/* Storing and removing networks, without breaking the rovers that they are attached to. */
#include "server/mission/registry.h"
#include "server/store/alerts.h"
#include "server/store/networks.h"

/* It holds a reference to each of the three. */
typedef struct {
    rover *rover;
    attachment *old, *fresh;
    char name[2 * NAME_SIZE];
} user;

static bool list_users(mission *self, const char *name, buffer *users, problem *error) {
    pthread_mutex_lock(&self->lock);
    for (size_t s = 0; s < entity_count(&self->sessions); s++)
        for (size_t r = 0; r < entity_count(&session_at(self, s)->rovers); r++) {
            user next = {.rover = rover_at(session_at(self, s), r)};
            attachment *attached = next.rover->settings.network;
            if (!attached || strcmp(attached->model->network->name, name) != 0 ||
                !buffer_reserve(users, sizeof next))
                continue;
            next.rover->owners++;
            next.old = attachment_share(attached);
            text_format(next.name, sizeof next.name, "%s/%s", session_at(self, s)->is.name,
                        next.rover->is.name);
            buffer_append(users, &next, sizeof next);
        }
    pthread_mutex_unlock(&self->lock);
    return buffer_ok(users, error);
}

/* Meanwhile a rover may have been removed, or described without a network. */
static void release_users(mission *self, buffer *users, bool reattach) {
    pthread_mutex_lock(&self->lock);
    for (size_t i = 0; i < BUFFER_COUNT(user, users); i++) {
        const user *next = &BUFFER_ITEMS(const user, users)[i];
        if (reattach && next->rover->session && next->rover->settings.network == next->old)
            registry_attach(next->rover, next->fresh);
        attachment_release(next->old);
        attachment_release(next->fresh);
        rover_release(next->rover);
    }
    pthread_mutex_unlock(&self->lock);
    buffer_release(users);
}

static bool fit_users(mission *self, model *fresh, buffer *users, problem *error) {
    for (size_t i = 0; i < BUFFER_COUNT(user, users); i++) {
        user *next = &BUFFER_ITEMS(user, users)[i];
        next->fresh = attachment_create(self->networks, next->old->given, fresh, error);
        if (next->fresh)
            continue;
        if (error->kind == PROBLEM_INVALID)
            error->kind = PROBLEM_CONFLICT;
        return problem_prefix(error, "this would not fit rover \"%s\", which it is attached to",
                              next->name);
    }
    return true;
}

bool mission_put_network(mission *self, const char *name, span file, bool *created,
                         problem *error) {
    model *fresh = library_read(self->networks, name, file, error);
    if (!fresh)
        return false;
    buffer users = {0};
    pthread_mutex_lock(&self->attaching);
    const bool saved = list_users(self, name, &users, error) &&
                       fit_users(self, fresh, &users, error) &&
                       library_save(self->networks, fresh, file, created, error);
    release_users(self, &users, saved);
    pthread_mutex_unlock(&self->attaching);
    model_release(fresh);
    return saved;
}

bool mission_remove_network(mission *self, const char *name, problem *error) {
    buffer users = {0};
    pthread_mutex_lock(&self->attaching);
    const bool removed =
        list_users(self, name, &users, error) &&
        (users.size == 0 ||
         problem_set(error, PROBLEM_CONFLICT, "network \"%s\" is attached to rover \"%s\"", name,
                     BUFFER_ITEMS(const user, &users)->name)) &&
        networks_remove(self->storage, name, error);
    release_users(self, &users, false);
    pthread_mutex_unlock(&self->attaching);
    return removed;
}

library *mission_networks(mission *self) {
    return self->networks;
}

/* The station may have stopped between detaching a network and withdrawing its alerts. */
static bool find_leftover_alerts(database *db, void *context, problem *error) {
    rover *self = context;
    buffer spans = {0};
    alerts_of_other_subjects(db, self->is.id, NETWORK_ALERT, NULL, 0, &spans);
    self->lanes[LANE_NETWORK].requested = spans.size > 0;
    const bool found = buffer_ok(&spans, error);
    buffer_release(&spans);
    return found;
}

static bool restore(mission *self, rover *loaded, problem *error) {
    const json_t *given = json_object_get(loaded->is.description, "network");
    if (!given)
        return store_read(self->storage, find_leftover_alerts, loaded, error);
    attachment *attached = attachment_create(self->networks, given, NULL, error);
    if (!attached)
        return problem_prefix(error, "cannot load \"%s\"", loaded->is.name);
    pthread_mutex_lock(&self->lock);
    registry_attach(loaded, attached);
    pthread_mutex_unlock(&self->lock);
    attachment_release(attached);
    return true;
}

bool mission_restore_attachments(mission *self, const session *loaded, problem *error) {
    for (size_t r = 0; r < entity_count(&loaded->rovers); r++)
        if (!restore(self, rover_at(loaded, r), error))
            return false;
    return true;
}
