#include "core/mobility/published.h"

#include "core/mobility/velocity.h"

/* Not in the paper. Without it a posterior reaches 0 or 1 and no evidence can move it again. */
#define LEAST_PROBABILITY 1e-4

cairn_published_model cairn_published_model_of_paper(void) {
    return (cairn_published_model){.diverged = {0.426055, 0.011208},
                                   .consistent = {0, 0.042947},
                                   .moving = {0.252618, 0.022222},
                                   .stopped = {0, 0.000137}};
}

cairn_published_filter cairn_published_start(void) {
    return (cairn_published_filter){.p_diverged = 0.5, .p_moving = 0.5};
}

/* Up to the constant that all four share. */
static double log_density(cairn_gaussian gaussian, double value) {
    const double folded = gaussian.mean == 0 ? log(2) : 0;
    return folded -
           (log(gaussian.variance) + cairn_square(value - gaussian.mean) / gaussian.variance) / 2;
}

static double posterior(double prior, cairn_gaussian yes, cairn_gaussian no, double value) {
    const double against = log_density(no, value) - log_density(yes, value);
    const double p = prior / (prior + (1 - prior) * exp(fmin(against, 100)));
    return cairn_clamp(p, LEAST_PROBABILITY, 1 - LEAST_PROBABILITY);
}

void cairn_published_update(cairn_published_filter *self, const cairn_published_model *model,
                            cairn_twist wheel, cairn_twist measured) {
    const double error = cairn_velocity_gap(wheel, measured);
    self->p_diverged = posterior(self->p_diverged, model->diverged, model->consistent, error);
    self->p_moving =
        posterior(self->p_moving, model->moving, model->stopped, hypot(measured.v, measured.vy));
}

cairn_mobility_belief cairn_published_belief(const cairn_published_filter *self) {
    const double diverged = self->p_diverged, moving = self->p_moving;
    return (cairn_mobility_belief){{[CAIRN_ENTRAPPED] = diverged * (1 - moving),
                                    [CAIRN_SLIPPING] = diverged * moving,
                                    [CAIRN_MOVING] = (1 - diverged) * moving,
                                    [CAIRN_STOPPED] = (1 - diverged) * (1 - moving)}};
}
