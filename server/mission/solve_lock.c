#include "server/mission/solve_lock.h"

#define PATIENCE (60 * CAIRN_SECOND)

void solve_lock_init(solve_lock *self, turnstile *places) {
    atomic_init(&self->owners, 1);
    self->places = places;
    pthread_mutex_init(&self->mutex, NULL);
}

void solve_lock_share(solve_lock *self) {
    atomic_fetch_add(&self->owners, 1);
}

bool solve_lock_release(solve_lock *self) {
    if (atomic_fetch_sub(&self->owners, 1) > 1)
        return false;
    pthread_mutex_destroy(&self->mutex);
    return true;
}

/* The mutex comes first, so that one session's requests take one place between them. */
bool solve_lock_enter(solve_lock *self, problem *error) {
    pthread_mutex_lock(&self->mutex);
    if (turnstile_enter(self->places, PATIENCE))
        return true;
    pthread_mutex_unlock(&self->mutex);
    return problem_set(error, PROBLEM_UNAVAILABLE, "too many maps are being solved");
}

void solve_lock_leave(solve_lock *self) {
    turnstile_leave(self->places);
    pthread_mutex_unlock(&self->mutex);
}
