/* Chooses which sessions fall asleep, and wakes those that a crash or an upgrade has left behind.
 * These catch up a few at a time, so that a station of many sessions never holds them all. */
#include <malloc.h>

#include "server/base/clock.h"
#include "server/mission/registry.h"

#define ROUND (CAIRN_SECOND / 2)
#define CATCHING_UP_ROUND (CAIRN_SECOND / 50)

/* With more sessions awake than this, as in a bulk import, they are given less time. */
enum { CROWD = 16, CATCHING_UP_LIMIT = 2 };
#define CROWDED_SLEEP_AFTER (20 * CAIRN_SECOND)

typedef struct {
    size_t awake, catching_up;
    session *idlest; /* Of those at rest. */
    session *behind; /* The one that was heard last, whose alerts matter most. */
    cairn_time behind_heard_at;
} census;

/* Such a one may never catch up, and must not keep others waiting. */
static bool has_failed(const session *self) {
    for (size_t r = 0; r < entity_count(&self->rovers); r++)
        if (rover_failure(rover_at(self, r)))
            return true;
    return false;
}

static void count(census *self, session *next) {
    const slumber *sleep = &next->sleep;
    if (sleep->stage > SESSION_ASLEEP) {
        self->awake++;
        self->catching_up += sleep->used_at == CAIRN_DAWN && !has_failed(next);
        if ((!self->idlest || sleep->used_at < self->idlest->sleep.used_at) &&
            session_is_at_rest(next))
            self->idlest = next;
    } else if (sleep->behind && (!self->behind || session_heard_at(next) > self->behind_heard_at)) {
        self->behind = next;
        self->behind_heard_at = session_heard_at(next);
    }
}

static census take_census(const mission *station) {
    census found = {0};
    for (size_t s = 0; s < entity_count(&station->sessions); s++)
        count(&found, session_at(station, s));
    return found;
}

static bool is_due(const mission *station, const census *found) {
    const cairn_time spell = found->awake > CROWD
                                 ? cairn_time_earlier(station->sleep_after, CROWDED_SLEEP_AFTER)
                                 : station->sleep_after;
    return found->idlest && found->idlest->sleep.used_at <= clock_steady() - spell;
}

/* Freed memory stays with the process until it is asked for. */
static void return_memory(mission *station) {
#ifdef __GLIBC__
    pthread_mutex_unlock(&station->lock);
    malloc_trim(0);
    pthread_mutex_lock(&station->lock);
#else
    (void)station;
#endif
}

void *sleep_keeper_run(void *context) {
    mission *self = context;
    bool freed = false;
    pthread_setname_np(pthread_self(), "sleep");
    pthread_mutex_lock(&self->lock);
    while (!self->stopping) {
        const census found = take_census(self);
        if (is_due(self, &found)) {
            session_put_to_sleep(self, found.idlest);
            freed = true;
        } else if (freed) {
            return_memory(self);
            freed = false;
        } else {
            if (found.behind && found.catching_up < CATCHING_UP_LIMIT)
                session_rouse(self, found.behind);
            clock_wait_until(&self->stopped, &self->lock,
                             clock_steady() + (found.behind ? CATCHING_UP_ROUND : ROUND));
        }
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}
