/* Fits tracks to their odometry, their fixes and the fields that they sampled, by Gauss-Newton.
 *
 * The fields are integrated out, so a track pays for every sample that other passes make
 * surprising, and gains for every one that they make predictable. That is what closes loops. */
#ifndef CAIRN_FIELD_FIT_H
#define CAIRN_FIELD_FIT_H

#include "core/field/samples.h"

/* A field, as the fit takes it. */
typedef struct {
    cairn_samples samples;
    double mean;
    cairn_candidate model;
    cairn_neighbours *neighbours; /* Room for each sample's. */
} cairn_fit_field;

typedef struct {
    const cairn_kernel *kernel;
    cairn_track *tracks;
    size_t track_count;
    cairn_fit_field *fields; /* Their samples are all on those tracks. */
    size_t field_count;
    /* What comes before this mark of this track is held fixed, and so is that track's bias unless
     * the mark is its first. */
    size_t first_track, first_mark;
    bool alone;  /* Each sample is predicted from its own pass only. */
    bool failed; /* For lack of memory. Nothing more is then done. */
} cairn_fit_problem;

/* Minus the log posterior of the part that is free, but for a constant. */
double cairn_fit_cost(cairn_fit_problem *self);

/* Takes at most so many steps downhill, and returns the cost. */
double cairn_fit_improve(cairn_fit_problem *self, int steps);

/* Sets the free points' covariances, given the fixed ones. */
void cairn_fit_doubt(cairn_fit_problem *self);

#endif
