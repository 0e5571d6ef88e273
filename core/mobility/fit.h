/* Fits the mobility models to stretches of a log that an operator has marked.
 *
 * The caller runs a detector along the log, and tallies it after each update. That is done twice:
 * first for the dead band, and then, with that in force, for the model. Plain data of fixed size.
 */
#ifndef CAIRN_MOBILITY_FIT_H
#define CAIRN_MOBILITY_FIT_H

#include "core/mobility/mark.h"
#include "core/mobility/mobility.h"

/* Seconds of evidence without which a label counts as not marked. */
#define CAIRN_FIT_LEAST_SECONDS 1.0

enum { CAIRN_HISTOGRAM_BINS = 1024 };

/* Of values from 1e-4 to 1e4, in bins that are 2% wide. */
typedef struct {
    double seconds, bins[CAIRN_HISTOGRAM_BINS];
} cairn_histogram;

typedef struct {
    double seconds, sum, squares;
} cairn_moments;

/* What the stretches of one label hold. */
typedef struct {
    cairn_histogram effort, drift;   /* Speeds of the wheels, and of the reference. */
    cairn_histogram ratio, progress; /* What the robust model weighs. */
    cairn_moments error, speed;      /* What the published one does. */
} cairn_mobility_tally;

/* Start from {0}. */
typedef struct {
    cairn_mobility_tally of[CAIRN_MARK_LABELS];
} cairn_mobility_tallies;

/* `detector` runs the robust model, and has just been updated at `t`, which lies in `mark`. */
void cairn_mobility_tally_add(cairn_mobility_tallies *self, const cairn_mark *mark, cairn_time t,
                              const cairn_mobility *detector);

/* Whether there is enough of a label to fit a model to. For `stopped`, to fit the dead band. */
bool cairn_mobility_tallied(const cairn_mobility_tallies *self, cairn_mobility_model model,
                            cairn_mark_label label);

/* Above the noise of the stopped rover, and below its driving. `present` stands in for the first
 * if no stop is marked. */
double cairn_mobility_fit_dead_band(const cairn_mobility_tallies *self, double present);

typedef enum {
    CAIRN_FIT_DONE,
    CAIRN_FIT_NO_DRIVING,
    CAIRN_FIT_NO_STUCK, /* Only the published model cannot do without. */
    CAIRN_FIT_ALIKE,    /* The rover gets no further when driving than when stuck. */
} cairn_fit_outcome;

cairn_fit_outcome cairn_mobility_fit_robust(const cairn_mobility_tallies *self,
                                            cairn_robust_model *fitted);
cairn_fit_outcome cairn_mobility_fit_published(const cairn_mobility_tallies *self,
                                               cairn_published_model *fitted);

#endif
