/* Tells entrapment and slip from wheel and measured velocity.
 *
 * Pairs the two velocities, which may arrive apart and at any rate, runs the chosen model on them
 * and turns its belief into alarms that do not flicker. Call update in time order. O(1), no
 * allocation; the state is plain data and is copied by assignment. */
#ifndef CAIRN_MOBILITY_MOBILITY_H
#define CAIRN_MOBILITY_MOBILITY_H

#include <stdbool.h>

#include "core/mobility/published.h"
#include "core/mobility/robust.h"
#include "core/mobility/velocity.h"

typedef enum { CAIRN_MOBILITY_ROBUST, CAIRN_MOBILITY_PUBLISHED } cairn_mobility_model;

typedef struct {
    cairn_mobility_model model;
    double dead_band; /* m/s; below it the wheels are idle and the belief holds. Default 0.01. */
    cairn_robust_model robust;
    cairn_published_model published;
} cairn_mobility_config;

typedef enum {
    CAIRN_REFERENCE_NONE,
    CAIRN_REFERENCE_MEASURED,
    CAIRN_REFERENCE_FIXES
} cairn_mobility_reference;

typedef struct {
    /* Results. */
    cairn_mobility_status status;
    cairn_mobility_belief belief; /* Held as it was while the status is unknown. */
    bool entrapment_alarm, slip_alarm;
    bool wheels_doubted; /* Quicker than the alarms: dead reckoning should not use the wheels. */
    cairn_mobility_reference reference;
    double wheel_speed, reference_speed; /* m/s, as compared; NaN for one that is missing. */
    cairn_robust_evidence weighed; /* By the last update; of 0 seconds if it weighed nothing. */

    /* Working state. */
    cairn_mobility_config config;
    cairn_velocity_stream wheel, measured;
    cairn_time judged_until, slipping_since;
    cairn_robust_filter robust;
    cairn_published_filter published;
} cairn_mobility;

cairn_mobility_config cairn_mobility_defaults(void);

cairn_mobility cairn_mobility_start(const cairn_mobility_config *config);

/* Either velocity may be NULL. With both NULL it only notices that time has passed. */
void cairn_mobility_update(cairn_mobility *self, cairn_time t, const cairn_twist *wheel,
                           const cairn_twist *measured);

static inline bool cairn_mobility_is_idle(const cairn_mobility *self) {
    return cairn_velocity_effort(&self->wheel) <= self->config.dead_band;
}

const char *cairn_mobility_status_name(cairn_mobility_status status);

#endif
