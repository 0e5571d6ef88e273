/* The station's own clocks. Estimates never read them. */
#ifndef SERVER_BASE_CLOCK_H
#define SERVER_BASE_CLOCK_H

#include <pthread.h>
#include <stdbool.h>

#include "core/base/time.h"

/* Since 1970, UTC. */
cairn_time clock_wall(void);

/* From an arbitrary start; it never jumps. */
cairn_time clock_steady(void);

void clock_sleep(cairn_time duration);

/* Waits on `signal` until a time on the steady clock. False if that time came first. */
bool clock_wait_until(pthread_cond_t *signal, pthread_mutex_t *lock, cairn_time deadline);

#endif
