/* What the sonar solver believes of each cell: before the readings, and after a solve. It turns
 * cells into the regions' priors, and the regions' posteriors back into cells. */
#ifndef CAIRN_SONAR_GROUND_H
#define CAIRN_SONAR_GROUND_H

#include "core/sonar/model.h"
#include "core/sonar/network.h"

typedef struct {
    const cairn_raster *frame;
    cairn_area_prior area_prior;
    size_t cell_count;
    float usual;            /* The prior of a cell in some arc, of which nothing else is known. */
    float *before, *now;    /* Probabilities of an obstacle. */
    uint32_t *region_of;    /* For cairn_regions_connect to fill. */
    uint32_t *walls_before; /* The walls among the cells before each. */
    cairn_cone cone;
} cairn_sonar_ground;

/* `frame` has the log-odds that other sensors give each cell, or NaN, and must outlive it. NULL
 * when out of memory. */
cairn_sonar_ground *cairn_sonar_ground_create(const cairn_raster *frame,
                                              cairn_area_prior area_prior,
                                              const cairn_sonar_reading *readings, size_t count);
void cairn_sonar_ground_destroy(cairn_sonar_ground *self);

cairn_status cairn_sonar_ground_set_priors(const cairn_sonar_ground *self,
                                           cairn_sonar_network *network);

/* Sets `now` from the posteriors, which it uses up. */
void cairn_sonar_ground_update(cairn_sonar_ground *self, cairn_sonar_network *network);

/* Whether a wall stands in the reading's sector. */
bool cairn_sonar_ground_blocks(cairn_sonar_ground *self, const cairn_sonar_reading *reading);

/* How far along the reading's sector nothing is suspected. */
double cairn_sonar_ground_clear_range(cairn_sonar_ground *self, const cairn_sonar_reading *reading);

/* The probability of a dropout, for a reading that was not in the network. */
double cairn_sonar_ground_judge(cairn_sonar_ground *self, const cairn_sonar_reading *reading,
                                cairn_sonar_likelihood likelihood);

/* The log-odds that the readings add to a cell. */
float cairn_sonar_ground_evidence(const cairn_sonar_ground *self, size_t cell);

#endif
