/* Predicts a sample from a few earlier ones, with the field integrated out.
 *
 * The product of these predictions is Vecchia's (1988) approximation to the evidence. It takes the
 * lattice's covariance in the limit of small cells, which is Matérn's with a smoothness of 1. So a
 * track can be weighed in time linear in its samples, however much ground it covers. */
#ifndef CAIRN_FIELD_PREDICTION_H
#define CAIRN_FIELD_PREDICTION_H

#include "core/field/model.h"

enum { CAIRN_NEIGHBOURS = 12, CAIRN_KERNEL_STEPS = 768 };

/* A table, since C has no Bessel function of this kind. */
typedef struct {
    float correlation[CAIRN_KERNEL_STEPS + 1], steepness[CAIRN_KERNEL_STEPS + 1];
} cairn_kernel;

void cairn_kernel_fill(cairn_kernel *self);

/* Between two places so many lengths apart. */
double cairn_kernel_correlation(const cairn_kernel *self, double lengths);

/* The sample is the last of `places`, after its neighbours. Values have the mean taken off. */
typedef struct {
    size_t count; /* Of neighbours. */
    cairn_point places[CAIRN_NEIGHBOURS + 1];
    double values[CAIRN_NEIGHBOURS];
} cairn_neighbourhood;

typedef struct {
    double mean, variance; /* Of the sample, with its noise. */
} cairn_prediction;

/* How the two change as each of the places moves. */
typedef struct {
    cairn_point mean[CAIRN_NEIGHBOURS + 1], variance[CAIRN_NEIGHBOURS + 1];
} cairn_prediction_slopes;

/* `slopes` may be NULL. */
cairn_prediction cairn_predict(const cairn_kernel *kernel, cairn_candidate model,
                               const cairn_neighbourhood *near, cairn_prediction_slopes *slopes);

#endif
