/* Times a whole solve of 10,000 sonar readings, as the station does it and with plain scalar belief
 * propagation in its place, and prints the figures as JSON. */
#include <stdio.h>

#include "core/sonar/solver.h"
#include "tests/bench/timing.h"
#include "tests/core/sonar/hall.h"
#include "tests/core/sonar/reference.h"

enum { COUNT = 10000, ROUNDS = 3 };

static bool plainly;
static double propagating_ms;

/* The linker sends the solver's calls here. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
cairn_status __real_cairn_sonar_propagate(cairn_sonar_network *network);
cairn_status __wrap_cairn_sonar_propagate(cairn_sonar_network *network);

cairn_status __wrap_cairn_sonar_propagate(cairn_sonar_network *network) {
    const double began = cpu_ms();
    const cairn_status status =
        plainly ? propagate_plainly(network) : __real_cairn_sonar_propagate(network);
    propagating_ms += cpu_ms() - began;
    return status;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static void time_solve(const cairn_sonar_reading *readings) {
    static cairn_sonar_verdict verdicts[COUNT];
    cairn_raster map;
    require(cairn_raster_cover(&map, (cairn_box){-5, -5, 25, 11}, 0.05) == CAIRN_OK, "no memory");
    propagating_ms = 0;
    const double began = cpu_ms();
    const cairn_sonar_batch batch = {readings, COUNT, COUNT, verdicts};
    require(cairn_sonar_solve((cairn_sonar_model){0}, batch, &map) == CAIRN_OK, "no memory");
    printf("{\"plain\": %s, \"ms\": %.1f, \"propagatingMs\": %.1f}\n", plainly ? "true" : "false",
           cpu_ms() - began, propagating_ms);
    cairn_raster_release(&map);
}

int main(void) {
    static cairn_sonar_reading readings[COUNT];
    hall_drive(&(hall){{0.01, 0.01, 20.01, 6.01}, 1, cairn_random_seeded(1)}, readings, NULL,
               COUNT);
    for (int round = 0; round < 2 * ROUNDS; round++) {
        plainly = round % 2;
        time_solve(readings);
    }
    return 0;
}
