/* Tells entrapment and slip from the wheels and a reference: measured velocity, or else fixes.
 *
 * Pairs the two velocities, which may arrive apart and at any rate, runs the chosen model on them
 * and turns its belief into alarms that do not flicker. Call update in time order. O(1), no
 * allocation; the state is plain data and is copied by assignment. */
#ifndef CAIRN_MOBILITY_MOBILITY_H
#define CAIRN_MOBILITY_MOBILITY_H

#include <stdbool.h>

#include "core/mobility/freeze.h"
#include "core/mobility/legs.h"
#include "core/mobility/published.h"
#include "core/mobility/robust.h"
#include "core/mobility/rocking.h"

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

/* What is known of a rover while fixes are its reference. */
typedef struct {
    cairn_legs legs;
    bool has_driven;        /* A whole leg. */
    double ratio;           /* Of the last such leg. */
    cairn_time towed_until; /* Until then it is taken to be towed still... */
    double towing_speed;    /* ...at this speed. */
} cairn_fix_reference;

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
    cairn_rocking rocking;
    cairn_freeze freeze; /* While it says so, `measured` is not to be believed. */
    cairn_fix_reference by_fixes;
    bool has_fix;
    cairn_fix fix; /* For the next update. */
} cairn_mobility;

cairn_mobility_config cairn_mobility_defaults(void);

cairn_mobility cairn_mobility_start(const cairn_mobility_config *config);

/* Call for each fix of a time, before the update of that time. Only the robust model uses them. */
void cairn_mobility_offer_fix(cairn_mobility *self, const cairn_fix *fix);

/* Either velocity may be NULL. With both NULL it only notices that time has passed. */
void cairn_mobility_update(cairn_mobility *self, cairn_time t, const cairn_twist *wheel,
                           const cairn_twist *measured);

static inline bool cairn_mobility_is_idle(const cairn_mobility *self) {
    return cairn_velocity_effort(&self->wheel) <= self->config.dead_band;
}

const char *cairn_mobility_status_name(cairn_mobility_status status);

#endif
