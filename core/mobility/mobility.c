#include "core/mobility/mobility.h"

/* The published constants assume 10 Hz; a tenth less lets jittery 10 Hz through. */
#define PUBLISHED_PERIOD (CAIRN_SECOND * 9 / 100)

#define RAISE_ABOVE 0.95
#define RELEASE_BELOW 0.1

/* Every entrapment begins and ends as slip. Waiting this long keeps that to one alarm. */
#define SLIP_PATIENCE CAIRN_SECOND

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

static void weigh_velocities(cairn_mobility *self, double seconds) {
    const double along = cairn_velocity_dot(self->measured.average, self->wheel.average);
    self->weighed = (cairn_robust_evidence){.ratio = self->reference_speed / self->wheel_speed,
                                            .progress = along / cairn_square(self->wheel_speed),
                                            .seconds = seconds};
    cairn_robust_weigh(&self->robust, &self->config.robust, self->weighed);
}

static void judge_robust(cairn_mobility *self, cairn_time covered_until) {
    /* After a gap, only the interval that the samples themselves span is evidence. */
    const cairn_time span = cairn_time_later(self->wheel.interval, self->measured.interval);
    const double seconds =
        cairn_seconds(cairn_time_earlier(covered_until - self->judged_until, span));
    const bool idle = cairn_mobility_is_idle(self);
    if (idle)
        cairn_robust_rest(&self->robust, self->reference_speed > towing_speed(self), seconds);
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
    self->entrapment_alarm = p_entrapped > (self->entrapment_alarm ? RELEASE_BELOW : RAISE_ABOVE);

    const bool slipping =
        self->belief.p[CAIRN_SLIPPING] > RAISE_ABOVE && !self->robust.getting_nowhere;
    self->slipping_since = slipping ? cairn_time_earlier(self->slipping_since, t) : CAIRN_NEVER;
    self->slip_alarm =
        !self->entrapment_alarm &&
        (self->slip_alarm ? p_diverged > RELEASE_BELOW : t - self->slipping_since >= SLIP_PATIENCE);
    self->wheels_doubted = p_diverged > 0.5 || self->robust.losing_ground;
}

static double speed_of(const cairn_velocity_stream *stream, cairn_time t) {
    return cairn_velocity_is_missing(stream, t) ? NAN : cairn_velocity_size(stream->average);
}

void cairn_mobility_update(cairn_mobility *self, cairn_time t, const cairn_twist *wheel,
                           const cairn_twist *measured) {
    if (wheel)
        cairn_velocity_add(&self->wheel, t, *wheel);
    if (measured)
        cairn_velocity_add(&self->measured, t, *measured);
    self->weighed.seconds = 0;
    self->wheel_speed = speed_of(&self->wheel, t);
    self->reference_speed = speed_of(&self->measured, t);
    self->reference =
        isnan(self->reference_speed) ? CAIRN_REFERENCE_NONE : CAIRN_REFERENCE_MEASURED;
    if (isnan(self->wheel_speed) || isnan(self->reference_speed)) {
        self->status = CAIRN_MOBILITY_UNKNOWN;
        self->wheels_doubted = false;
        self->slipping_since = CAIRN_NEVER;
        return;
    }
    if (!wheel && !measured)
        return;

    /* Evidence runs only as far as both velocities do, so a stale one is never counted again. */
    const cairn_time covered_until = cairn_time_earlier(self->wheel.t, self->measured.t);
    if (self->config.model == CAIRN_MOBILITY_PUBLISHED)
        judge_published(self, covered_until);
    else
        judge_robust(self, covered_until);
    self->status = likeliest(&self->belief);
    update_alarms(self, t);
}

const char *cairn_mobility_status_name(cairn_mobility_status status) {
    static const char *const names[] = {"entrapped", "slipping", "moving", "stopped", "unknown"};
    return names[status];
}
