#include "core/sonar/network.h"

#include <stdlib.h>

#include "core/base/lanes.h"

cairn_status cairn_sonar_network_allocate(cairn_sonar_network *self, size_t run_count) {
    self->prior = calloc(self->region_count + 1, sizeof *self->prior);
    self->posterior = calloc(self->region_count + LANES, sizeof *self->posterior);
    self->readings = calloc(self->reading_count + 1, sizeof *self->readings);
    self->runs = calloc(run_count + 1, sizeof *self->runs);
    return self->prior && self->posterior && self->readings && self->runs ? CAIRN_OK
                                                                          : CAIRN_NO_MEMORY;
}

void cairn_sonar_network_release(cairn_sonar_network *self) {
    free(self->prior);
    free(self->posterior);
    free(self->readings);
    free(self->runs);
    *self = (cairn_sonar_network){0};
}

double cairn_sonar_dropout(cairn_sonar_likelihood likelihood, double sector_free, double arc_free) {
    const double blocked = (1 - sector_free) * likelihood.blocked;
    const double clear =
        sector_free * ((1 - arc_free) * likelihood.echoed + arc_free * likelihood.empty);
    return blocked / (blocked + clear);
}
