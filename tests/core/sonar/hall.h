/* A rectangular hall with smooth walls, and what a ring of sonars hears in it. */
#ifndef TESTS_CORE_SONAR_HALL_H
#define TESTS_CORE_SONAR_HALL_H

#include <stddef.h>

#include "core/base/random.h"
#include "core/sonar/reading.h"

enum { RING = 16 };
#define BEAM 0.44F
#define HEARING 5.0F

typedef struct {
    cairn_box walls;
    double critical_angle; /* A wall that is met further from its normal sends no echo back. */
    cairn_random dice;
} hall;

/* A reading with no rover round it. A range of HEARING is no echo. */
cairn_sonar_reading reading_from(double x, double y, double theta, double range);

/* Takes `count` readings along the hall's length, a ring at each stop. Half of those that miss
 * their wall come back from further off. `dropouts` may be NULL. */
void hall_drive(hall *self, cairn_sonar_reading *readings, bool *dropouts, size_t count);

#endif
