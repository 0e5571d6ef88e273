/* Lets only so many threads into a costly piece of work, and only so many wait for it. */
#ifndef SERVER_BASE_TURNSTILE_H
#define SERVER_BASE_TURNSTILE_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

#include "core/base/time.h"

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t left;
    size_t places, queue_places; /* That are free. */
} turnstile;

void turnstile_init(turnstile *self, size_t places, size_t queue_places);
void turnstile_release(turnstile *self);

/* False if the queue is full, or no place came free in time. */
bool turnstile_enter(turnstile *self, cairn_time patience);
void turnstile_leave(turnstile *self);

#endif
