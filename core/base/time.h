/* Time on a rover's own clock. Integers keep the microsecond at any epoch, and compare exactly. */
#ifndef CAIRN_BASE_TIME_H
#define CAIRN_BASE_TIME_H

#include <math.h>
#include <stdint.h>

typedef int64_t cairn_time; /* microseconds */

#define CAIRN_SECOND INT64_C(1000000)

/* Before and after every real time, yet small enough that differences do not overflow. */
#define CAIRN_DAWN (-(INT64_C(1) << 61))
#define CAIRN_NEVER (INT64_C(1) << 61)

static inline double cairn_seconds(cairn_time t) {
    return (double)t / (double)CAIRN_SECOND;
}

static inline cairn_time cairn_time_from_seconds(double seconds) {
    return llround(seconds * (double)CAIRN_SECOND);
}

static inline cairn_time cairn_time_later(cairn_time a, cairn_time b) {
    return a > b ? a : b;
}

static inline cairn_time cairn_time_earlier(cairn_time a, cairn_time b) {
    return a < b ? a : b;
}

#endif
