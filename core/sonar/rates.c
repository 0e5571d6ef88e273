#include "core/sonar/rates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The rate before any echo (the paper's), and how many echoes a guess is worth. */
#define USUAL_RATE 0.1
#define GUESS_WEIGHT 20.0

/* P_s over the odds of a dropout. Were dropouts independent it would be far less, as a wrong range
 * is spread over many; but neighbouring readings bounce alike. */
#define SPREAD 0.5
/* P_s of a missing echo over the rate, since a wall that misleads a sonar more often silences it.
 */
#define SILENCE 2.0
#define LEAST_LIKELY 0.005
#define MOST_LIKELY 0.5

cairn_status cairn_dropout_rates_start(cairn_dropout_rates *self,
                                       const cairn_sonar_reading *readings, size_t count) {
    *self = (cairn_dropout_rates){.sensor_count = 1};
    for (size_t i = 0; i < count; i++) {
        if (readings[i].sensor >= self->sensor_count)
            self->sensor_count = (size_t)readings[i].sensor + 1;
        if (readings[i].echo)
            self->band_width = fmax(self->band_width, readings[i].range / CAIRN_RANGE_BANDS);
    }
    self->sensors = calloc(self->sensor_count, sizeof *self->sensors);
    return self->sensors ? CAIRN_OK : CAIRN_NO_MEMORY;
}

void cairn_dropout_rates_release(cairn_dropout_rates *self) {
    free(self->sensors);
    self->sensors = NULL;
}

void cairn_dropout_rates_forget(cairn_dropout_rates *self) {
    self->total = (cairn_echo_count){0};
    memset(self->bands, 0, sizeof self->bands);
    memset(self->sensors, 0, self->sensor_count * sizeof *self->sensors);
}

static size_t band_of(const cairn_dropout_rates *self, const cairn_sonar_reading *echo) {
    return (size_t)fmin(echo->range / self->band_width, CAIRN_RANGE_BANDS - 1);
}

static void add(cairn_echo_count *count, bool blocked) {
    count->blocked += blocked;
    count->all++;
}

void cairn_dropout_rates_count(cairn_dropout_rates *self, const cairn_sonar_reading *echo,
                               bool blocked) {
    add(&self->total, blocked);
    add(&self->bands[band_of(self, echo)], blocked);
    add(&self->sensors[echo->sensor], blocked);
}

static double share(cairn_echo_count count, double guess) {
    return (count.blocked + GUESS_WEIGHT * guess) / (count.all + GUESS_WEIGHT);
}

static double odds_of(double rate) {
    return rate / (1 - rate);
}

double cairn_dropout_rate(const cairn_dropout_rates *self, uint32_t sensor) {
    return share(self->sensors[sensor], share(self->total, USUAL_RATE));
}

double cairn_dropout_likelihood(const cairn_dropout_rates *self,
                                const cairn_sonar_reading *reading) {
    const double overall = share(self->total, USUAL_RATE);
    const double own = cairn_dropout_rate(self, reading->sensor);
    if (!reading->echo)
        return cairn_clamp(SILENCE * own, LEAST_LIKELY, MOST_LIKELY);
    const double by_range =
        odds_of(share(self->bands[band_of(self, reading)], overall)) / odds_of(overall);
    return cairn_clamp(SPREAD * odds_of(own) * by_range, LEAST_LIKELY, MOST_LIKELY);
}
