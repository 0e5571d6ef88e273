#include "core/mobility/mobility.h"

/* The published constants assume 10 Hz; a tenth less lets jittery 10 Hz through. */
#define PUBLISHED_PERIOD (CAIRN_SECOND * 9 / 100)

#define RAISE_ABOVE 0.95
#define RELEASE_BELOW 0.1

/* Every entrapment begins and ends as slip. Waiting this long keeps that to one alarm. */
#define SLIP_PATIENCE CAIRN_SECOND

/* A leg counts for this many seconds, however long it took: an alarm needs three in a row. */
#define LEG_WEIGHT 1.0
#define TOWING_MEMORY (5 * CAIRN_SECOND)

/* Motion within this factor of the wheels' bears them out. */
#define AGREEMENT 1.5

cairn_mobility_config cairn_mobility_defaults(void) {
    return (cairn_mobility_config){.model = CAIRN_MOBILITY_ROBUST,
                                   .dead_band = 0.01,
                                   .robust = {.stuck_ratio = 0.2, .slip_ratio = 0.6},
                                   .published = cairn_published_model_of_paper()};
}

cairn_mobility cairn_mobility_start(const cairn_mobility_config *config) {
    const cairn_robust_filter robust = cairn_robust_start();
    return (cairn_mobility){.status = CAIRN_MOBILITY_UNKNOWN,
                            .belief = cairn_robust_belief(&robust),
                            .wheel_speed = NAN,
                            .reference_speed = NAN,
                            .config = *config,
                            .wheel.t = CAIRN_DAWN,
                            .measured.t = CAIRN_DAWN,
                            .judged_until = CAIRN_DAWN,
                            .slipping_since = CAIRN_NEVER,
                            .robust = robust,
                            .published = cairn_published_start()};
}

/* Below this speed, what the reference says of a rover with idle wheels may be noise. */
static double towing_speed(const cairn_mobility *self) {
    return fmax(CAIRN_ROBUST_TOWING * self->config.dead_band, 0.05);
}

static bool bears_out(double share) {
    return share > 1 / AGREEMENT && share < AGREEMENT;
}

static void weigh(cairn_mobility *self, cairn_robust_evidence evidence) {
    self->weighed = evidence;
    cairn_robust_weigh(&self->robust, &self->config.robust, evidence);
}

static void weigh_velocities(cairn_mobility *self, double seconds) {
    const cairn_twist wheel = self->wheel.average, measured = self->measured.average;
    const double progress = cairn_velocity_dot(measured, wheel) / cairn_square(self->wheel_speed);
    cairn_rocking_add(&self->rocking, wheel, measured, seconds);
    cairn_rocking_note(&self->rocking, bears_out(progress), seconds);
    const double net = cairn_rocking_ratio(&self->rocking, self->config.robust.slip_ratio);
    weigh(self, (cairn_robust_evidence){fmin(self->reference_speed / self->wheel_speed, net),
                                        fmin(progress, net), seconds});
}

static void rest(cairn_mobility *self, double seconds) {
    const bool towed = self->reference_speed > towing_speed(self);
    cairn_rocking_note(&self->rocking, towed, seconds);
    cairn_robust_rest(&self->robust, towed, seconds);
}

static void judge_robust(cairn_mobility *self, cairn_time covered_until) {
    /* After a gap, only the interval that the samples themselves span is evidence. */
    const cairn_time span = cairn_time_later(self->wheel.interval, self->measured.interval);
    const double seconds =
        cairn_seconds(cairn_time_earlier(covered_until - self->judged_until, span));
    const bool idle = cairn_mobility_is_idle(self);
    if (idle)
        rest(self, seconds);
    else
        weigh_velocities(self, seconds);
    /* Idle wheels are evidence of standing, so the reference must then say more. */
    cairn_robust_note_speed(&self->robust, self->reference_speed,
                            idle ? towing_speed(self) : self->config.dead_band / 2);
    self->belief = cairn_robust_belief(&self->robust);
    self->judged_until = covered_until;
}

static void judge_published(cairn_mobility *self, cairn_time covered_until) {
    if (covered_until - self->judged_until < PUBLISHED_PERIOD)
        return;
    cairn_published_update(&self->published, &self->config.published, self->wheel.latest,
                           self->measured.latest);
    self->belief = cairn_published_belief(&self->published);
    self->judged_until = covered_until;
}

static void judge_by_measured(cairn_mobility *self) {
    /* Evidence runs only as far as both velocities do, so a stale one is never counted again. */
    const cairn_time covered_until = cairn_time_earlier(self->wheel.t, self->measured.t);
    if (self->config.model == CAIRN_MOBILITY_PUBLISHED)
        judge_published(self, covered_until);
    else
        judge_robust(self, covered_until);
}

static void weigh_leg(cairn_mobility *self, cairn_time t, cairn_leg_result leg) {
    cairn_fix_reference *known = &self->by_fixes;
    if (leg.kind == CAIRN_LEG_TOWED) {
        cairn_robust_rest(&self->robust, true, LEG_WEIGHT);
        known->towed_until = t + TOWING_MEMORY;
        known->towing_speed = leg.speed;
    } else if (leg.kind == CAIRN_LEG_DRIVEN) {
        /* One odd leg may be a jump in the fixes, and must not free a stuck rover. */
        const bool odd = self->entrapment_alarm && !bears_out(leg.ratio);
        const double ratio = odd ? fmin(leg.ratio, known->ratio) : leg.ratio;
        weigh(self, (cairn_robust_evidence){ratio, ratio, LEG_WEIGHT});
        known->ratio = leg.ratio;
        known->has_driven = true;
    }
}

/* Between legs, the fixes are taken to bear out as much of the wheels' speed as they last did. */
static void judge_by_fixes(cairn_mobility *self, cairn_time t) {
    cairn_fix_reference *known = &self->by_fixes;
    const bool idle = cairn_mobility_is_idle(self);
    const double seconds = self->wheel.t == t ? cairn_seconds(self->wheel.interval) : 0;
    if (idle)
        cairn_robust_rest(&self->robust, false, seconds);
    if (self->has_fix)
        weigh_leg(self, t, cairn_legs_fix(&known->legs, t, self->fix, idle));
    if (idle)
        self->reference_speed =
            known->towing_speed > 0 && t <= known->towed_until ? known->towing_speed : 0;
    else if (known->has_driven)
        self->reference_speed = known->ratio * self->wheel_speed;
    else
        return;
    cairn_robust_note_speed(&self->robust, self->reference_speed, self->config.dead_band / 2);
    self->belief = cairn_robust_belief(&self->robust);
}

static cairn_mobility_status likeliest(const cairn_mobility_belief *belief) {
    int best = 0;
    for (int status = 1; status < CAIRN_MOBILITY_STATUSES; status++)
        if (belief->p[status] > belief->p[best])
            best = status;
    return (cairn_mobility_status)best;
}

static void update_alarms(cairn_mobility *self, cairn_time t) {
    const double p_entrapped = self->belief.p[CAIRN_ENTRAPPED];
    const double p_diverged = p_entrapped + self->belief.p[CAIRN_SLIPPING];
    /* The published model calls a stuck rover that gives up "stopped", and it is told to give up.
     */
    const double p_still_stuck =
        p_entrapped +
        (self->config.model == CAIRN_MOBILITY_PUBLISHED ? self->belief.p[CAIRN_STOPPED] : 0);
    self->entrapment_alarm =
        self->entrapment_alarm ? p_still_stuck > RELEASE_BELOW : p_entrapped > RAISE_ABOVE;

    const bool slipping =
        self->belief.p[CAIRN_SLIPPING] > RAISE_ABOVE && !self->robust.getting_nowhere;
    self->slipping_since = slipping ? cairn_time_earlier(self->slipping_since, t) : CAIRN_NEVER;
    self->slip_alarm =
        !self->entrapment_alarm &&
        (self->slip_alarm ? p_diverged > RELEASE_BELOW : t - self->slipping_since >= SLIP_PATIENCE);
    /* With no velocity to follow instead, wheels that slip are still better than none. */
    self->wheels_doubted = self->reference == CAIRN_REFERENCE_FIXES
                               ? p_entrapped > 0.5
                               : p_diverged > 0.5 || self->robust.losing_ground;
}

void cairn_mobility_offer_fix(cairn_mobility *self, const cairn_fix *fix) {
    if (!self->has_fix || fix->sigma <= self->fix.sigma)
        self->fix = *fix;
    self->has_fix = true;
}

static void take_samples(cairn_mobility *self, cairn_time t, const cairn_twist *wheel,
                         const cairn_twist *measured) {
    if (wheel)
        cairn_velocity_add(&self->wheel, t, *wheel);
    if (wheel && self->by_fixes.legs.fixes > 0 && !cairn_mobility_is_idle(self))
        cairn_legs_drive(&self->by_fixes.legs, *wheel, cairn_seconds(self->wheel.interval));
    if (!measured)
        return;
    cairn_velocity_add(&self->measured, t, *measured);
    cairn_freeze_update(&self->freeze, &self->wheel, &self->measured, self->config.dead_band);
    if (self->by_fixes.legs.fixes > 0)
        self->by_fixes = (cairn_fix_reference){0};
}

static cairn_mobility_reference choose_reference(const cairn_mobility *self, cairn_time t) {
    if (!cairn_velocity_is_missing(&self->measured, t))
        return self->freeze.frozen ? CAIRN_REFERENCE_NONE : CAIRN_REFERENCE_MEASURED;
    const bool has_fixes = self->has_fix || !cairn_legs_are_missing(&self->by_fixes.legs, t);
    return has_fixes && self->config.model == CAIRN_MOBILITY_ROBUST && !isnan(self->wheel_speed)
               ? CAIRN_REFERENCE_FIXES
               : CAIRN_REFERENCE_NONE;
}

void cairn_mobility_update(cairn_mobility *self, cairn_time t, const cairn_twist *wheel,
                           const cairn_twist *measured) {
    take_samples(self, t, wheel, measured);
    self->weighed.seconds = 0;
    self->wheel_speed =
        cairn_velocity_is_missing(&self->wheel, t) ? NAN : cairn_velocity_size(self->wheel.average);
    self->reference = choose_reference(self, t);
    self->reference_speed = self->reference == CAIRN_REFERENCE_MEASURED
                                ? cairn_velocity_size(self->measured.average)
                                : NAN;
    const bool has_news =
        wheel || measured || (self->has_fix && self->reference == CAIRN_REFERENCE_FIXES);
    if (self->reference == CAIRN_REFERENCE_FIXES)
        judge_by_fixes(self, t);
    self->has_fix = false;

    if (isnan(self->wheel_speed) || isnan(self->reference_speed)) {
        self->status = CAIRN_MOBILITY_UNKNOWN;
        self->wheels_doubted = false;
        self->slipping_since = CAIRN_NEVER;
    } else if (has_news) {
        if (self->reference == CAIRN_REFERENCE_MEASURED)
            judge_by_measured(self);
        self->status = likeliest(&self->belief);
        update_alarms(self, t);
    }
}

const char *cairn_mobility_status_name(cairn_mobility_status status) {
    static const char *const names[] = {"entrapped", "slipping", "moving", "stopped", "unknown"};
    return names[status];
}
