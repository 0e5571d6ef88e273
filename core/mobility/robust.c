#include "core/mobility/robust.h"

#include <math.h>

/* A condition that comes and goes, and shows as a speed ratio below `threshold`. */
typedef struct {
    double onset, release; /* Transition rates, per second. */
    double threshold;      /* The ratio that speaks neither for nor against. */
    double slope;          /* Log likelihood ratio per second, per unit of ratio below it. */
} condition;

static const condition stuck = {1. / 3600, 1. / 30, 0.2, 40};
static const condition slip = {1. / 300, 1. / 10, 0.6, 20};

/* Bounds on the log likelihood ratio per second: no short glitch can raise an alarm. */
#define STRONGEST_FOR 4.0
#define STRONGEST_AGAINST (-8.0)

/* Long intervals are filtered in steps of this many seconds, so that slow telemetry agrees. */
#define LONGEST_STEP 0.1

/* Above this speed a rover with idle wheels is being towed; below it the reference may be noise. */
static double towing_speed(double dead_band) {
    return fmax(5 * dead_band, 0.05);
}

static double weighted_dot(cairn_twist a, cairn_twist b) {
    return a.v * b.v + a.vy * b.vy + cairn_square(CAIRN_MOBILITY_TURN_WEIGHT) * a.w * b.w;
}

static double speed_of(cairn_twist twist) {
    return sqrt(weighted_dot(twist, twist));
}

static double evidence_for(const condition *of, double ratio) {
    return cairn_clamp(of->slope * (of->threshold - ratio), STRONGEST_AGAINST, STRONGEST_FOR);
}

static double filtered(double p, const condition *of, double evidence, double seconds) {
    const int steps = (int)ceil(seconds / LONGEST_STEP - 1e-6);
    if (steps < 1)
        return p;
    const double step = seconds / steps, likelihood = exp(evidence * step);
    for (int i = 0; i < steps; i++) {
        p += step * (of->onset * (1 - p) - of->release * p);
        p = p * likelihood / (p * likelihood + 1 - p);
    }
    return p;
}

cairn_robust_filter cairn_robust_start(void) {
    return (cairn_robust_filter){.p_in_motion = 0.5};
}

/* Idle wheels cannot slip, but a stuck rover that stops trying is still stuck. */
static void update_idle(cairn_robust_filter *self, double dead_band, double speed, double seconds) {
    self->losing_ground = self->getting_nowhere = false;
    self->p_slip = filtered(self->p_slip, &slip, STRONGEST_AGAINST, seconds);
    if (speed > towing_speed(dead_band))
        self->p_stuck = filtered(self->p_stuck, &stuck, STRONGEST_AGAINST, seconds);
}

static void update_driving(cairn_robust_filter *self, const cairn_robust_evidence *evidence) {
    const double wheel_speed = speed_of(evidence->wheel);
    const double ratio = speed_of(evidence->measured) / wheel_speed;
    /* Slip counts only progress the way the wheels drive: sliding back downhill is slip too. */
    const double progress =
        weighted_dot(evidence->measured, evidence->wheel) / cairn_square(wheel_speed);
    self->getting_nowhere = ratio < stuck.threshold;
    self->losing_ground = progress < slip.threshold;
    self->p_stuck = filtered(self->p_stuck, &stuck, evidence_for(&stuck, ratio), evidence->seconds);
    self->p_slip = filtered(self->p_slip, &slip, evidence_for(&slip, progress), evidence->seconds);
}

/* Even odds where `speed` equals `threshold`; 16 to 1 at twice that. */
static double probability_above(double speed, double threshold) {
    const double odds = cairn_square(cairn_square(speed / fmax(threshold, 1e-6)));
    return odds / (1 + odds);
}

void cairn_robust_update(cairn_robust_filter *self, double dead_band,
                         const cairn_robust_evidence *evidence) {
    const double speed = speed_of(evidence->measured);
    const bool idle =
        fmin(speed_of(evidence->wheel), speed_of(evidence->latest_wheel)) <= dead_band;
    if (idle)
        update_idle(self, dead_band, speed, evidence->seconds);
    else
        update_driving(self, evidence);
    /* Idle wheels are evidence of standing, so the reference must then say more. */
    self->p_in_motion = probability_above(speed, idle ? towing_speed(dead_band) : dead_band / 2);
}

cairn_mobility_belief cairn_robust_belief(const cairn_robust_filter *self) {
    const double unstuck = 1 - self->p_stuck, gripping = unstuck * (1 - self->p_slip);
    return (cairn_mobility_belief){{[CAIRN_ENTRAPPED] = self->p_stuck,
                                    [CAIRN_SLIPPING] = unstuck * self->p_slip,
                                    [CAIRN_MOVING] = gripping * self->p_in_motion,
                                    [CAIRN_STOPPED] = gripping * (1 - self->p_in_motion)}};
}
