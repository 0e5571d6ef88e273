/* Solves one batch of sonar readings, by the region network of Berler and Shimony.
 *
 * Echoes are solved first, and again with the dropout rates that this teaches. A missing echo is
 * weak evidence, so it joins the last solve only if no wall explains it. So does the part of each
 * dropout that lies before its wall. Time and memory are linear in the cones' cells. */
#ifndef CAIRN_SONAR_SOLVER_H
#define CAIRN_SONAR_SOLVER_H

#include "core/base/raster.h"
#include "core/sonar/model.h"
#include "core/sonar/reading.h"

/* Cells are no surer than this, in log-odds, either way. */
#define CAIRN_SONAR_SUREST 8.0F

typedef struct {
    const cairn_sonar_reading *readings;
    size_t used;                   /* The first so many make the map. */
    size_t count;                  /* The rest are only judged by it. */
    cairn_sonar_verdict *verdicts; /* One for each, to be filled. */
} cairn_sonar_batch;

/* `map` comes with the log-odds that other sensors give each cell, or NaN. It leaves with those
 * that the readings add, and NaN where none looked. It should hold their cones. */
cairn_status cairn_sonar_solve(cairn_sonar_model model, cairn_sonar_batch batch, cairn_raster *map);

#endif
