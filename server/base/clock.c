#include "server/base/clock.h"

#include <time.h>

static cairn_time read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * CAIRN_SECOND + now.tv_nsec / 1000;
}

static struct timespec as_timespec(cairn_time t) {
    return (struct timespec){t / CAIRN_SECOND, t % CAIRN_SECOND * 1000};
}

cairn_time clock_wall(void) {
    return read_clock(CLOCK_REALTIME);
}

cairn_time clock_steady(void) {
    return read_clock(CLOCK_MONOTONIC);
}

void clock_sleep(cairn_time duration) {
    const struct timespec pause = as_timespec(cairn_time_later(duration, 0));
    nanosleep(&pause, NULL);
}

bool clock_wait_until(pthread_cond_t *signal, pthread_mutex_t *lock, cairn_time deadline) {
    const struct timespec until = as_timespec(deadline);
    return pthread_cond_clockwait(signal, lock, CLOCK_MONOTONIC, &until) == 0;
}
