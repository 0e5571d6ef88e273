/* Learns how likely a dropout is, from how often readings passed through a wall that others have
 * found. The rate depends on the sensor, and on the range: an echo that has bounced is long.
 *
 * Only walls count. A sector that is merely unknown would let the rate feed on itself, until every
 * reading was a dropout. */
#ifndef CAIRN_SONAR_RATES_H
#define CAIRN_SONAR_RATES_H

#include <stddef.h>

#include "core/base/status.h"
#include "core/sonar/model.h"
#include "core/sonar/reading.h"

enum { CAIRN_RANGE_BANDS = 5 };

typedef struct {
    double true_echoes, late_echoes, silences; /* The last two passed through a wall. */
} cairn_dropout_count;

typedef struct {
    double band_width; /* metres */
    cairn_dropout_count total, bands[CAIRN_RANGE_BANDS];
    size_t sensor_count;
    cairn_dropout_count *sensors;
} cairn_dropout_rates;

/* Makes room for these readings' sensors. The caller releases it, after a failure too. */
cairn_status cairn_dropout_rates_start(cairn_dropout_rates *self,
                                       const cairn_sonar_reading *readings, size_t count);
void cairn_dropout_rates_release(cairn_dropout_rates *self);

void cairn_dropout_rates_forget(cairn_dropout_rates *self);
void cairn_dropout_rates_count(cairn_dropout_rates *self, const cairn_sonar_reading *reading,
                               bool blocked);

/* How often the sensor misses what is in its range. One that has said little takes after the rest.
 */
double cairn_dropout_rate(const cairn_dropout_rates *self, uint32_t sensor);

/* The reading's P_s. */
double cairn_dropout_likelihood(const cairn_dropout_rates *self,
                                const cairn_sonar_reading *reading);

#endif
