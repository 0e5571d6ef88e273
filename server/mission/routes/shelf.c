#include "server/mission/routes/shelf.h"

#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/turnstile.h"

/* Lanes have places of their own and are never turned away by a full queue, so that no run of
 * requests keeps a rover from its route. */
enum { REQUEST_PLACES = 2, REQUEST_QUEUE = 8, RECALL_PLACES = 2 };
#define PATIENCE (60 * CAIRN_SECOND)

enum { SHELF_LENGTH = 8 };

/* An id stands for one version, so what was replaced or deleted needs no removing, and ages out. */
struct route_shelf {
    store *storage;
    turnstile requests, recalls;
    pthread_mutex_t lock;               /* Of `recent`. */
    taught_route *recent[SHELF_LENGTH]; /* The last used is first; NULL where there is room. */
};

route_shelf *route_shelf_open(store *storage) {
    route_shelf *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->storage = storage;
    turnstile_init(&self->requests, REQUEST_PLACES, REQUEST_QUEUE);
    turnstile_init(&self->recalls, RECALL_PLACES, SIZE_MAX);
    pthread_mutex_init(&self->lock, NULL);
    return self;
}

void route_shelf_close(route_shelf *self) {
    if (!self)
        return;
    for (size_t i = 0; i < SHELF_LENGTH; i++)
        taught_route_release(self->recent[i]);
    turnstile_release(&self->requests);
    turnstile_release(&self->recalls);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

static bool enter(turnstile *way, problem *error) {
    return turnstile_enter(way, PATIENCE) ||
           problem_set(error, PROBLEM_UNAVAILABLE, "too many requests are working on routes");
}

static bool is_version(const taught_route *held, int64_t id) {
    return held && held->id == id;
}

/* Shares the route of that id, which becomes `fresh` if there is none. NULL if that is, too. */
static taught_route *use(route_shelf *self, int64_t id, taught_route *fresh) {
    pthread_mutex_lock(&self->lock);
    size_t at = 0;
    while (at + 1 < SHELF_LENGTH && !is_version(self->recent[at], id))
        at++;
    if (fresh && !is_version(self->recent[at], id)) {
        taught_route_release(self->recent[at]);
        self->recent[at] = taught_route_share(fresh);
    }
    taught_route *found =
        is_version(self->recent[at], id) ? taught_route_share(self->recent[at]) : NULL;
    if (found) {
        memmove(self->recent + 1, self->recent, at * sizeof(taught_route *));
        self->recent[0] = found;
    }
    pthread_mutex_unlock(&self->lock);
    return found;
}

/* By `name`, or by `id` if that is NULL. */
static taught_route *load(route_shelf *self, const char *name, int64_t id, problem *error) {
    route_entry entry;
    stored_lesson lesson = {0};
    const bool read = name ? routes_find(self->storage, name, &entry, &lesson, error)
                           : routes_find_version(self->storage, id, &entry, &lesson, error);
    taught_route *fresh = read ? taught_route_learn(&entry, &lesson, error) : NULL;
    stored_lesson_release(&lesson);
    if (read && !fresh)
        problem_prefix(error, "cannot learn the route \"%s\" again", entry.name);
    taught_route *found = fresh ? use(self, entry.id, fresh) : NULL;
    taught_route_release(fresh);
    return found;
}

taught_route *route_shelf_get(route_shelf *self, int64_t id, problem *error) {
    taught_route *found = use(self, id, NULL);
    if (found || !enter(&self->recalls, error))
        return found;
    /* Another may have learned it during the wait. */
    found = use(self, id, NULL);
    if (!found)
        found = load(self, NULL, id, error);
    turnstile_leave(&self->recalls);
    return found;
}

static bool teach(route_shelf *self, route_entry *entry, stored_lesson *lesson, log_stretch stretch,
                  bool *created, problem *error) {
    if (!excerpt_take(self->storage, &stretch, &lesson->frames, error))
        return false;
    entry->summary.first_t = stretch.from;
    entry->summary.last_t = stretch.to;
    entry->summary.taught_at = clock_wall();
    taught_route *fresh = taught_route_learn(entry, lesson, error);
    if (!fresh)
        return false;
    entry->summary = fresh->summary;
    const bool saved = routes_save(self->storage, entry, lesson, created, error);
    fresh->id = entry->id;
    if (saved)
        taught_route_release(use(self, fresh->id, fresh));
    taught_route_release(fresh);
    return saved;
}

bool route_shelf_teach(route_shelf *self, route_entry *entry, stored_lesson *lesson,
                       log_stretch stretch, bool *created, problem *error) {
    if (!enter(&self->requests, error))
        return false;
    const bool taught = teach(self, entry, lesson, stretch, created, error);
    turnstile_leave(&self->requests);
    return taught;
}

bool route_shelf_write(route_shelf *self, const char *name, route_writer *write, buffer *out,
                       problem *error) {
    route_entry entry;
    if (!routes_find(self->storage, name, &entry, NULL, error) || !enter(&self->requests, error))
        return false;
    taught_route *found = use(self, entry.id, NULL);
    if (!found)
        found = load(self, name, 0, error);
    if (found)
        write(out, found);
    turnstile_leave(&self->requests);
    const bool written = found && buffer_ok(out, error);
    taught_route_release(found);
    return written;
}
