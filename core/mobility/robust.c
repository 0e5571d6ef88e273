#include "core/mobility/robust.h"

#include <math.h>

#include "core/base/geometry.h"

/* A condition that comes and goes, and shows as a speed ratio below a threshold. */
typedef struct {
    double onset, release; /* Transition rates, per second. */
    double slope;          /* Log likelihood ratio per second, per unit of ratio below it. */
} condition;

static const condition stuck = {1. / 3600, 1. / 30, 40};
static const condition slip = {1. / 300, 1. / 10, 20};

/* Bounds on the log likelihood ratio per second: no short glitch can raise an alarm. */
#define STRONGEST_FOR 4.0
#define STRONGEST_AGAINST (-8.0)

/* Long intervals are filtered in steps of this many seconds, so that slow telemetry agrees. */
#define LONGEST_STEP 0.1

static double evidence_for(const condition *of, double shortfall) {
    return cairn_clamp(of->slope * shortfall, STRONGEST_AGAINST, STRONGEST_FOR);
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

void cairn_robust_weigh(cairn_robust_filter *self, const cairn_robust_model *model,
                        cairn_robust_evidence evidence) {
    const double for_stuck = evidence_for(&stuck, model->stuck_ratio - evidence.ratio);
    const double for_slip = evidence_for(&slip, model->slip_ratio - evidence.progress);
    self->getting_nowhere = for_stuck > 0;
    self->losing_ground = for_slip > 0;
    self->p_stuck = filtered(self->p_stuck, &stuck, for_stuck, evidence.seconds);
    self->p_slip = filtered(self->p_slip, &slip, for_slip, evidence.seconds);
}

void cairn_robust_rest(cairn_robust_filter *self, bool towed, double seconds) {
    self->losing_ground = self->getting_nowhere = false;
    self->p_slip = filtered(self->p_slip, &slip, STRONGEST_AGAINST, seconds);
    if (towed)
        self->p_stuck = filtered(self->p_stuck, &stuck, STRONGEST_AGAINST, seconds);
}

/* The odds are 16 to 1 at twice the threshold. */
void cairn_robust_note_speed(cairn_robust_filter *self, double speed, double threshold) {
    const double odds = cairn_square(cairn_square(speed / fmax(threshold, 1e-6)));
    self->p_in_motion = odds / (1 + odds);
}

cairn_mobility_belief cairn_robust_belief(const cairn_robust_filter *self) {
    const double unstuck = 1 - self->p_stuck, gripping = unstuck * (1 - self->p_slip);
    return (cairn_mobility_belief){{[CAIRN_ENTRAPPED] = self->p_stuck,
                                    [CAIRN_SLIPPING] = unstuck * self->p_slip,
                                    [CAIRN_MOVING] = gripping * self->p_in_motion,
                                    [CAIRN_STOPPED] = gripping * (1 - self->p_in_motion)}};
}
