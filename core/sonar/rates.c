#include "core/sonar/rates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The rate before any reading (the paper's), and how many readings a guess is worth. */
#define USUAL_RATE 0.1
#define GUESS_WEIGHT 20.0

/* An echo's P_s, over the odds that an echo is late. Were dropouts independent it would be far
 * less, as a wrong range is spread over many; but neighbouring readings bounce alike. */
#define SPREAD 0.5
/* A missing echo's P_s, over the rate. The walls that are missed most were never found to count. */
#define SILENCE 2.0
#define LEAST_LIKELY 0.02
#define LIKELIEST_ECHO 0.5
#define LIKELIEST_SILENCE 0.8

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
    self->total = (cairn_dropout_count){0};
    memset(self->bands, 0, sizeof self->bands);
    memset(self->sensors, 0, self->sensor_count * sizeof *self->sensors);
}

static size_t band_of(const cairn_dropout_rates *self, const cairn_sonar_reading *echo) {
    return (size_t)fmin(echo->range / self->band_width, CAIRN_RANGE_BANDS - 1);
}

static void add(cairn_dropout_count *count, bool echo, bool blocked) {
    count->true_echoes += echo && !blocked;
    count->late_echoes += echo && blocked;
    count->silences += !echo && blocked;
}

void cairn_dropout_rates_count(cairn_dropout_rates *self, const cairn_sonar_reading *reading,
                               bool blocked) {
    add(&self->total, reading->echo, blocked);
    add(&self->sensors[reading->sensor], reading->echo, blocked);
    if (reading->echo)
        add(&self->bands[band_of(self, reading)], true, blocked);
}

static double share(double missed, double heard, double guess) {
    return (missed + GUESS_WEIGHT * guess) / (missed + heard + GUESS_WEIGHT);
}

static double missed_share(cairn_dropout_count count, double guess) {
    return share(count.late_echoes + count.silences, count.true_echoes, guess);
}

static double late_share(cairn_dropout_count count, double guess) {
    return share(count.late_echoes, count.true_echoes, guess);
}

double cairn_dropout_rate(const cairn_dropout_rates *self, uint32_t sensor) {
    return missed_share(self->sensors[sensor], missed_share(self->total, USUAL_RATE));
}

double cairn_dropout_likelihood(const cairn_dropout_rates *self,
                                const cairn_sonar_reading *reading) {
    if (!reading->echo)
        return cairn_clamp(SILENCE * cairn_dropout_rate(self, reading->sensor), LEAST_LIKELY,
                           LIKELIEST_SILENCE);
    const double overall = late_share(self->total, USUAL_RATE);
    const double odds = cairn_odds(late_share(self->sensors[reading->sensor], overall)) *
                        cairn_odds(late_share(self->bands[band_of(self, reading)], overall)) /
                        cairn_odds(overall);
    return cairn_clamp(SPREAD * odds, LEAST_LIKELY, LIKELIEST_ECHO);
}
