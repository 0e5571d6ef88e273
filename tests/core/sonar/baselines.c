#include "core/sonar/baselines.h"

#include "tests/core/sonar/hall.h"
#include "tests/unit/unit.h"

enum { COUNT = 6 };

typedef struct {
    double occupied, free;
} beliefs;

/* Dempster's rule as section 1 prints it. */
static beliefs combine(beliefs old, beliefs seen) {
    const double old_open = 1 - old.occupied - old.free, seen_open = 1 - seen.occupied - seen.free;
    const double delta = 1 - (old.occupied * seen.free + old.free * seen.occupied);
    return (beliefs){(old.occupied * (seen.occupied + seen_open) + old_open * seen.occupied) /
                         delta,
                     (old.free * (seen.free + seen_open) + old_open * seen.free) / delta};
}

/* Equation 1. */
static double update(double old, double if_occupied, double if_free) {
    return if_occupied * old / (if_occupied * old + if_free * (1 - old));
}

static double value_at_the_origin(cairn_sonar_method method, const cairn_sonar_reading *readings,
                                  double prior) {
    cairn_raster map;
    ASSERT(cairn_raster_cover(&map, (cairn_box){-1, -1, 1, 1}, 0.1) == CAIRN_OK);
    const cairn_sonar_batch batch = {readings, COUNT, COUNT, NULL};
    ASSERT(cairn_sonar_baseline(method, batch, &map) == CAIRN_OK);
    const double odds =
        prior / (1 - prior) * expf(cairn_raster_at(&map, (cairn_point){0.05, 0.05}));
    cairn_raster_release(&map);
    return odds / (1 + odds);
}

TEST_EACH(both_agree_with_the_papers_updates_one_reading_at_a_time, COUNT + 1) {
    cairn_sonar_reading readings[COUNT];
    double independent = CAIRN_SONAR_PRIOR;
    beliefs evidential = {0, 0};
    for (int i = 0; i < COUNT; i++) {
        const bool on_arc = i < turn;
        const double theta = uniform(-3, 3);
        readings[i] = reading_from(0.05 - cos(theta), 0.05 - sin(theta), theta, on_arc ? 1 : 2 + i);
        independent = on_arc ? update(independent, 0.9, 0.3) : update(independent, 0.1, 0.9);
        evidential = combine(evidential, on_arc ? (beliefs){0.5, 0} : (beliefs){0, 0.5});
    }
    ASSERT_NEAR(value_at_the_origin(CAIRN_SONAR_INDEPENDENT, readings, CAIRN_SONAR_PRIOR),
                independent, 2e-4);
    ASSERT_NEAR(value_at_the_origin(CAIRN_SONAR_EVIDENTIAL, readings, CAIRN_EVIDENTIAL_PRIOR),
                (1 + evidential.occupied - evidential.free) / 2, 1e-6);
}
