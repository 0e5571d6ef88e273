#include "core/mobility/fit.h"

/* The averages still remember what came before a mark for this long. */
#define SETTLING_TIME CAIRN_SECOND

#define LEAST_VALUE 1e-4
#define BINS_A_DECADE (CAIRN_HISTOGRAM_BINS / 8.0)

/* No Gaussian is narrower than this share of the speed that it must tell from rest. Marks cover few
 * speeds, and a simulator's have no spread at all. */
#define LEAST_SPREAD 0.1

static void count(cairn_histogram *self, double value, double seconds) {
    const double bin = BINS_A_DECADE * log10(fmax(value, LEAST_VALUE) / LEAST_VALUE);
    self->bins[(int)fmin(bin, CAIRN_HISTOGRAM_BINS - 1)] += seconds;
    self->seconds += seconds;
}

/* Quantiles, unlike means, forgive a mark whose ends are a little out. */
static double quantile(const cairn_histogram *self, double share) {
    int bin = 0;
    double below = self->bins[0];
    while (below < share * self->seconds && bin < CAIRN_HISTOGRAM_BINS - 1)
        below += self->bins[++bin];
    return LEAST_VALUE * pow(10, (bin + 0.5) / BINS_A_DECADE);
}

static void accumulate(cairn_moments *self, double value, double seconds) {
    self->seconds += seconds;
    self->sum += seconds * value;
    self->squares += seconds * value * value;
}

static void tally_measured(cairn_mobility_tally *self, cairn_mark_label label,
                           const cairn_mobility *detector) {
    const double seconds = cairn_seconds(detector->measured.interval);
    const cairn_twist measured = detector->measured.latest;
    count(&self->drift, cairn_velocity_size(detector->measured.average), seconds);
    /* A pause says nothing of how driving, or being stuck, looks. */
    if (label != CAIRN_MARK_STOPPED && cairn_mobility_is_idle(detector))
        return;
    accumulate(&self->error, cairn_velocity_gap(detector->wheel.latest, measured), seconds);
    accumulate(&self->speed, hypot(measured.v, measured.vy), seconds);
}

void cairn_mobility_tally_add(cairn_mobility_tallies *self, const cairn_mark *mark, cairn_time t,
                              const cairn_mobility *detector) {
    if (t - mark->from < SETTLING_TIME)
        return;
    cairn_mobility_tally *tally = &self->of[mark->label];
    if (detector->wheel.t == t)
        count(&tally->effort, cairn_velocity_effort(&detector->wheel),
              cairn_seconds(detector->wheel.interval));
    if (detector->measured.t == t && detector->status != CAIRN_MOBILITY_UNKNOWN)
        tally_measured(tally, mark->label, detector);
    count(&tally->ratio, detector->weighed.ratio, detector->weighed.seconds);
    count(&tally->progress, detector->weighed.progress, detector->weighed.seconds);
}

bool cairn_mobility_tallied(const cairn_mobility_tallies *self, cairn_mobility_model model,
                            cairn_mark_label label) {
    const cairn_mobility_tally *tally = &self->of[label];
    if (label == CAIRN_MARK_STOPPED)
        return tally->effort.seconds >= CAIRN_FIT_LEAST_SECONDS;
    return (model == CAIRN_MOBILITY_ROBUST ? tally->ratio.seconds : tally->error.seconds) >=
           CAIRN_FIT_LEAST_SECONDS;
}

double cairn_mobility_fit_dead_band(const cairn_mobility_tallies *self, double present) {
    const cairn_mobility_tally *stopped = &self->of[CAIRN_MARK_STOPPED];
    /* The reference's noise must not pass for towing either. */
    const double noise =
        fmax(quantile(&stopped->effort, 0.9), quantile(&stopped->drift, 0.9) / CAIRN_ROBUST_TOWING);
    const double wanted = cairn_mobility_tallied(self, CAIRN_MOBILITY_ROBUST, CAIRN_MARK_STOPPED)
                              ? fmax(2 * noise, cairn_mobility_defaults().dead_band)
                              : present;
    /* Wheels that never turned are a mistaken mark, and must not shrink the band to nothing. */
    const double driving = quantile(&self->of[CAIRN_MARK_DRIVING].effort, 0.75);
    return driving > 2 * LEAST_VALUE ? fmin(wanted, driving / 2) : wanted;
}

cairn_fit_outcome cairn_mobility_fit_robust(const cairn_mobility_tallies *self,
                                            cairn_robust_model *fitted) {
    if (!cairn_mobility_tallied(self, CAIRN_MOBILITY_ROBUST, CAIRN_MARK_DRIVING))
        return CAIRN_FIT_NO_DRIVING;
    const cairn_mobility_tally *driving = &self->of[CAIRN_MARK_DRIVING];
    const double best_stuck = cairn_mobility_tallied(self, CAIRN_MOBILITY_ROBUST, CAIRN_MARK_STUCK)
                                  ? quantile(&self->of[CAIRN_MARK_STUCK].ratio, 0.75)
                                  : 0;
    const double worst_driving = fmin(quantile(&driving->ratio, 0.25), 1);
    if (worst_driving - best_stuck < CAIRN_ROBUST_CLEAR_MARGIN)
        return CAIRN_FIT_ALIKE;
    /* No higher than it need be, since what lies between the two is slip. */
    const double needed =
        fmax(best_stuck + CAIRN_ROBUST_CLEAR_MARGIN, cairn_mobility_defaults().robust.stuck_ratio);
    const double stuck = fmin(needed, (best_stuck + worst_driving) / 2);
    const double grip = cairn_clamp(quantile(&driving->progress, 0.25), stuck, 1);
    *fitted = (cairn_robust_model){.stuck_ratio = stuck, .slip_ratio = (stuck + grip) / 2};
    return CAIRN_FIT_DONE;
}

static cairn_gaussian gaussian_of(cairn_moments values) {
    const double mean = values.sum / values.seconds;
    return (cairn_gaussian){mean, fmax(values.squares / values.seconds - mean * mean,
                                       cairn_square(LEAST_SPREAD * mean))};
}

static cairn_gaussian half_gaussian_of(cairn_moments a, cairn_moments b, cairn_gaussian rival) {
    return (cairn_gaussian){0, fmax((a.squares + b.squares) / (a.seconds + b.seconds),
                                    cairn_square(LEAST_SPREAD * rival.mean))};
}

cairn_fit_outcome cairn_mobility_fit_published(const cairn_mobility_tallies *self,
                                               cairn_published_model *fitted) {
    if (!cairn_mobility_tallied(self, CAIRN_MOBILITY_PUBLISHED, CAIRN_MARK_DRIVING))
        return CAIRN_FIT_NO_DRIVING;
    if (!cairn_mobility_tallied(self, CAIRN_MOBILITY_PUBLISHED, CAIRN_MARK_STUCK))
        return CAIRN_FIT_NO_STUCK;
    const cairn_mobility_tally *driving = &self->of[CAIRN_MARK_DRIVING];
    const cairn_mobility_tally *stopped = &self->of[CAIRN_MARK_STOPPED];
    const cairn_mobility_tally *stuck = &self->of[CAIRN_MARK_STUCK];
    fitted->diverged = gaussian_of(stuck->error);
    fitted->consistent = half_gaussian_of(driving->error, stopped->error, fitted->diverged);
    fitted->moving = gaussian_of(driving->speed);
    fitted->stopped = half_gaussian_of(stuck->speed, stopped->speed, fitted->moving);
    const bool distinct = fitted->diverged.mean > gaussian_of(driving->error).mean &&
                          fitted->moving.mean > gaussian_of(stuck->speed).mean;
    return distinct ? CAIRN_FIT_DONE : CAIRN_FIT_ALIKE;
}
