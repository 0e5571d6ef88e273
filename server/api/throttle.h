/* Limits how fast secrets can be guessed. Safe from any thread.
 *
 * There is one allowance for the whole station, because behind a proxy all callers have one
 * address. So that spending it locks nobody out, a secret too long to guess always gets through. */
#ifndef SERVER_API_THROTTLE_H
#define SERVER_API_THROTTLE_H

#include <pthread.h>

#include "server/store/tokens.h"

enum { THROTTLE_MEMORY = 256 };

typedef struct {
    pthread_mutex_t lock;
    cairn_time refilled_at; /* On the steady clock: when the allowance is whole again. */
    bool reported;
    secret_hash wrong[THROTTLE_MEMORY]; /* A revoked rover that retries for ever is one guess. */
} throttle;

#define THROTTLE_INITIALIZER                                                                       \
    { .lock = PTHREAD_MUTEX_INITIALIZER }

typedef struct {
    secret_hash hash;
    size_t length;
    bool right;
} attempt;

/* Counts the attempt if it is wrong. False if its sender may not learn which it was. */
bool throttle_admit(throttle *self, const attempt *made, problem *error);

#endif
