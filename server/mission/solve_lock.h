/* What guards a session's cache of solved results: a count of its owners, since it may outlive its
 * session, and a lock that also waits for one of the station's places to solve in. */
#ifndef SERVER_MISSION_SOLVE_LOCK_H
#define SERVER_MISSION_SOLVE_LOCK_H

#include <stdatomic.h>

#include "server/base/problem.h"
#include "server/base/turnstile.h"

typedef struct {
    atomic_size_t owners;
    turnstile *places;
    pthread_mutex_t mutex;
} solve_lock;

/* It starts with one owner. */
void solve_lock_init(solve_lock *self, turnstile *places);
void solve_lock_share(solve_lock *self);

/* True for the last owner, who then frees the cache. */
bool solve_lock_release(solve_lock *self);

bool solve_lock_enter(solve_lock *self, problem *error);
void solve_lock_leave(solve_lock *self);

#endif
