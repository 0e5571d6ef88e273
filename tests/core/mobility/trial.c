#include "tests/core/mobility/trial.h"

trial trial_start(cairn_mobility_model model, double rate) {
    cairn_mobility_config config = cairn_mobility_defaults();
    config.model = model;
    return (trial){.detector = cairn_mobility_start(&config),
                   .period = cairn_time_from_seconds(1 / rate)};
}

static void assert_is_a_distribution(const cairn_mobility_belief *belief) {
    double sum = 0;
    for (int i = 0; i < CAIRN_MOBILITY_STATUSES; i++) {
        ASSERT(belief->p[i] >= 0 && belief->p[i] <= 1);
        sum += belief->p[i];
    }
    ASSERT_NEAR(sum, 1, 1e-12);
}

static void send(trial *self, cairn_twist wheel, cairn_twist measured) {
    const bool apart = self->measured_every > 0, silent = isnan(measured.v);
    cairn_mobility_update(&self->detector, self->t, &wheel, apart || silent ? NULL : &measured);
    if (apart && !silent && self->t / self->period % self->measured_every == 0)
        cairn_mobility_update(&self->detector, self->t + self->period / 3, NULL, &measured);
}

void trial_drive(trial *self, double seconds, double wheel, double measured) {
    const cairn_time start = self->t, end = start + cairn_time_from_seconds(seconds);
    while (self->t < end) {
        const bool entrapped = self->detector.entrapment_alarm, slip = self->detector.slip_alarm;
        self->t += self->period;
        send(self, (cairn_twist){wheel, 0, 0}, (cairn_twist){measured + noise(self->sigma), 0, 0});
        assert_is_a_distribution(&self->detector.belief);
        self->slips += self->detector.slip_alarm && !slip;
        if (self->detector.entrapment_alarm && !entrapped) {
            self->entrapments++;
            self->raised_after = cairn_seconds(self->t - start);
        }
    }
}
