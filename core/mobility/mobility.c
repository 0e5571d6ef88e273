#include "core/mobility/mobility.h"

#include <math.h>

/* The time constant of the averages, in seconds: as smooth as a plain mean over twice as long. */
#define AVERAGING_TIME 0.5

/* A sample says nothing about an interval longer than this. */
#define LONGEST_INTERVAL (5 * CAIRN_SECOND)

/* The published constants assume 10 Hz; a tenth less lets jittery 10 Hz through. */
#define PUBLISHED_PERIOD (CAIRN_SECOND * 9 / 100)

#define RAISE_ABOVE 0.95
#define RELEASE_BELOW 0.1

/* Every entrapment begins and ends as slip. Waiting this long keeps that to one alarm. */
#define SLIP_PATIENCE CAIRN_SECOND

cairn_mobility_config cairn_mobility_defaults(void) {
    return (cairn_mobility_config){.model = CAIRN_MOBILITY_ROBUST,
                                   .dead_band = 0.01,
                                   .published = cairn_published_model_of_paper()};
}

cairn_mobility cairn_mobility_start(const cairn_mobility_config *config) {
    const cairn_robust_filter robust = cairn_robust_start();
    return (cairn_mobility){.status = CAIRN_MOBILITY_UNKNOWN,
                            .belief = cairn_robust_belief(&robust),
                            .config = *config,
                            .wheel.t = CAIRN_DAWN,
                            .measured.t = CAIRN_DAWN,
                            .judged_until = CAIRN_DAWN,
                            .slipping_since = CAIRN_NEVER,
                            .robust = robust,
                            .published = cairn_published_start()};
}

static void stream_add(cairn_velocity_stream *self, cairn_time t, cairn_twist sample) {
    const bool continues = t - self->t <= LONGEST_INTERVAL;
    self->interval = continues ? t - self->t : 0;
    const double share = continues ? -expm1(-cairn_seconds(self->interval) / AVERAGING_TIME) : 1;
    self->average.v += share * (sample.v - self->average.v);
    self->average.vy += share * (sample.vy - self->average.vy);
    self->average.w += share * (sample.w - self->average.w);
    self->latest = sample;
    self->t = t;
}

/* Silent for two seconds, and for longer than two lost samples would explain. */
static bool stream_is_missing(const cairn_velocity_stream *self, cairn_time now) {
    const cairn_time patience = cairn_time_later(2 * CAIRN_SECOND, 3 * self->interval);
    return now - self->t > cairn_time_earlier(patience, LONGEST_INTERVAL);
}

static void judge_robust(cairn_mobility *self, cairn_time covered_until) {
    /* After a gap, only the interval that the samples themselves span is evidence. */
    const cairn_time span = cairn_time_later(self->wheel.interval, self->measured.interval);
    const cairn_robust_evidence evidence = {
        .wheel = self->wheel.average,
        .measured = self->measured.average,
        .latest_wheel = self->wheel.latest,
        .seconds = cairn_seconds(cairn_time_earlier(covered_until - self->judged_until, span))};
    cairn_robust_update(&self->robust, self->config.dead_band, &evidence);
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

void cairn_mobility_update(cairn_mobility *self, cairn_time t, const cairn_twist *wheel,
                           const cairn_twist *measured) {
    if (wheel)
        stream_add(&self->wheel, t, *wheel);
    if (measured)
        stream_add(&self->measured, t, *measured);
    if (stream_is_missing(&self->wheel, t) || stream_is_missing(&self->measured, t)) {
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
