#include "core/sonar/solver.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/sonar/exact.h"
#include "core/sonar/ground.h"
#include "core/sonar/propagation.h"
#include "core/sonar/rates.h"
#include "core/sonar/regions.h"

/* The paper's P_r and P_0, the second a little below its 0.05 to keep more of a corner. */
#define TRUE_READING 0.9F
#define SPURIOUS_READING 0.035F
/* P_s before anything is learned. It is high, so that the first map keeps its walls. */
#define FIRST_DROPOUT 0.2
/* P_s of the part of a dropout before its wall: a second thing there might have been missed too. */
#define SECOND_DROPOUT 0.45

/* The cairn_cone_load of the missing and shortened readings, beyond which they are thinned evenly.
 */
#define SILENCE_BUDGET 4e6

enum { LESSONS = 2 };

/* One of the network's readings. */
typedef struct {
    size_t reading;
    bool shortened;
} member;

typedef struct {
    cairn_sonar_model model;
    cairn_sonar_batch batch;
    cairn_sonar_ground *ground;
    cairn_regions *regions;
    cairn_array members;
    cairn_dropout_rates rates;
    bool taught;
    cairn_sonar_network network;
} solver;

static cairn_sonar_likelihood likelihood_of(const solver *self, member which) {
    const cairn_sonar_reading *reading = &self->batch.readings[which.reading];
    const double blocked = which.shortened           ? SECOND_DROPOUT
                           : self->model.dropout > 0 ? self->model.dropout
                           : self->taught ? cairn_dropout_likelihood(&self->rates, reading)
                                          : FIRST_DROPOUT;
    /* Without an echo there is no arc, and an empty sector is just what the reading says. */
    const bool echo = reading->echo && !which.shortened;
    return (cairn_sonar_likelihood){(float)blocked, TRUE_READING,
                                    echo ? SPURIOUS_READING : TRUE_READING};
}

static bool admit(solver *self, member which, const cairn_sonar_reading *cone) {
    member *added = CAIRN_ARRAY_EXTEND(member, &self->members, 1);
    if (added)
        *added = which;
    return added && cairn_regions_add(self->regions, cone) == CAIRN_OK;
}

static bool admit_echoes(solver *self) {
    const cairn_sonar_reading *readings = self->batch.readings;
    for (size_t i = 0; i < self->batch.used; i++)
        cairn_regions_tread(self->regions, &readings[i]);
    for (size_t i = 0; i < self->batch.used; i++)
        if (readings[i].echo && !admit(self, (member){i, false}, &readings[i]))
            return false;
    return true;
}

/* How far a reading says that the way is clear, other than by its echo; 0 if it does not. */
static float silent_range(solver *self, const cairn_sonar_reading *reading) {
    if (cairn_sonar_ground_blocks(self->ground, reading))
        return (float)fmax(cairn_sonar_ground_clear_range(self->ground, reading), 0);
    return reading->echo ? 0 : reading->range;
}

static bool admit_silences(solver *self) {
    cairn_sonar_reading *cones = calloc(self->batch.used + 1, sizeof *cones);
    double load = 0, lot = 0;
    for (size_t i = 0; cones && i < self->batch.used; i++) {
        cones[i] = self->batch.readings[i];
        cones[i].range = silent_range(self, &cones[i]);
        cones[i].echo = false;
        load +=
            cones[i].range > 0 ? cairn_cone_load(&cones[i], self->ground->frame->resolution) : 0;
    }
    bool admitted = cones != NULL;
    for (size_t i = 0; admitted && i < self->batch.used; i++) {
        /* Steps of the golden ratio do not fall in with the number of sensors in a ring. */
        lot = fmod(lot + 0.6180339887, 1);
        if (cones[i].range > 0 && lot * load < SILENCE_BUDGET)
            admitted =
                admit(self, (member){i, cones[i].range < self->batch.readings[i].range}, &cones[i]);
    }
    free(cones);
    return admitted;
}

static bool connect(solver *self) {
    cairn_sonar_network_release(&self->network);
    return cairn_regions_connect(self->regions, &self->network, self->ground->region_of) ==
               CAIRN_OK &&
           cairn_sonar_ground_set_priors(self->ground, &self->network) == CAIRN_OK;
}

static bool infer(solver *self, bool last) {
    const member *members = self->members.items;
    for (size_t i = 0; i < self->members.count; i++)
        self->network.readings[i].likelihood = likelihood_of(self, members[i]);
    size_t solved_exactly;
    if (cairn_sonar_propagate(&self->network) != CAIRN_OK ||
        (last && cairn_sonar_solve_small_parts(&self->network, &solved_exactly) != CAIRN_OK))
        return false;
    cairn_sonar_ground_update(self->ground, &self->network);
    return true;
}

static bool learn(solver *self) {
    for (int lesson = 0; lesson < (self->model.dropout > 0 ? 1 : LESSONS); lesson++) {
        if (!infer(self, false))
            return false;
        cairn_dropout_rates_forget(&self->rates);
        for (size_t i = 0; i < self->batch.used; i++) {
            const cairn_sonar_reading *reading = &self->batch.readings[i];
            cairn_dropout_rates_count(&self->rates, reading,
                                      cairn_sonar_ground_blocks(self->ground, reading));
        }
        self->taught = true;
    }
    return true;
}

static void give_verdicts(solver *self) {
    const cairn_sonar_batch *batch = &self->batch;
    for (size_t i = 0; i < batch->count; i++)
        batch->verdicts[i] = (cairn_sonar_verdict){
            NAN, (float)cairn_dropout_rate(&self->rates, batch->readings[i].sensor)};
    const member *members = self->members.items;
    for (size_t i = 0; i < self->members.count; i++)
        if (!members[i].shortened)
            batch->verdicts[members[i].reading].dropout = self->network.readings[i].dropout;
    for (size_t i = 0; i < batch->count; i++)
        if (isnan(batch->verdicts[i].dropout))
            batch->verdicts[i].dropout = (float)cairn_sonar_ground_judge(
                self->ground, &batch->readings[i], likelihood_of(self, (member){i, false}));
}

static void draw(const solver *self, cairn_raster *map) {
    for (size_t cell = 0; cell < self->ground->cell_count; cell++)
        map->values[cell] =
            self->ground->region_of[cell] == CAIRN_TRODDEN ? -CAIRN_SONAR_SUREST
            : self->ground->region_of[cell] == CAIRN_NO_REGION
                ? NAN
                : (float)cairn_clamp(cairn_sonar_ground_evidence(self->ground, cell),
                                     -CAIRN_SONAR_SUREST, CAIRN_SONAR_SUREST);
}

cairn_status cairn_sonar_solve(cairn_sonar_model model, cairn_sonar_batch batch,
                               cairn_raster *map) {
    solver self = {.model = model,
                   .batch = batch,
                   .ground =
                       cairn_sonar_ground_create(map, model.area_prior, batch.readings, batch.used),
                   .regions = cairn_regions_create(map)};
    const bool solved =
        self.ground && self.regions &&
        cairn_dropout_rates_start(&self.rates, batch.readings, batch.count) == CAIRN_OK &&
        admit_echoes(&self) && connect(&self) && learn(&self) && admit_silences(&self) &&
        connect(&self) && infer(&self, true);
    if (solved) {
        give_verdicts(&self);
        draw(&self, map);
    }
    cairn_sonar_ground_destroy(self.ground);
    cairn_regions_destroy(self.regions);
    cairn_array_release(&self.members);
    cairn_dropout_rates_release(&self.rates);
    cairn_sonar_network_release(&self.network);
    return solved ? CAIRN_OK : CAIRN_NO_MEMORY;
}
