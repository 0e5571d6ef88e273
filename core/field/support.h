/* The places where a sample may have been taken: the paper's support, cut from a Gaussian. */
#ifndef CAIRN_FIELD_SUPPORT_H
#define CAIRN_FIELD_SUPPORT_H

#include "core/field/model.h"
#include "core/field/track.h"

/* A Gaussian that reaches further than this many sites each way takes every second, third... */
enum {
    CAIRN_SUPPORT_REACH = 18,
    CAIRN_SUPPORT_LIMIT = (2 * CAIRN_SUPPORT_REACH + 1) * (2 * CAIRN_SUPPORT_REACH + 1),
};

typedef struct {
    size_t site;        /* CAIRN_NO_CELL off the lattice. If that wraps, places may share one. */
    cairn_point offset; /* From the Gaussian's mean, in cells along its major and minor axes. */
    double prior;       /* They sum to 1. */
} cairn_place;

typedef struct {
    size_t count;
    cairn_place places[CAIRN_SUPPORT_LIMIT];
    bool sharp; /* Far finer than a cell, so that the one place says nothing new of the position. */
    double resolution;
    double angle; /* Of the major axis. */
    /* Variances along the two axes in cells², and the same widened to reach the nearest places. */
    cairn_point spread, widened;
} cairn_support;

/* The sites within 3.5 standard deviations of `where`. None if it is lost or not finite. */
void cairn_support_build(cairn_support *self, const cairn_lattice *lattice,
                         const cairn_track_point *where);

/* Gives the same `where` the mean and covariance of `posterior`, a probability for each place. */
void cairn_support_locate(const cairn_support *self, const double *posterior,
                          cairn_track_point *where);

#endif
