/* The field under one candidate: a dense Gaussian over the sites, which takes in samples whose site
 * is uncertain. These are lines 7, 9 and 12 of the paper's Algorithm 1. */
#ifndef CAIRN_FIELD_REGRESSION_H
#define CAIRN_FIELD_REGRESSION_H

#include "core/field/model.h"

typedef struct {
    size_t sites;
    double noise_variance;
    double *mean;       /* Values here are all less the model's mean. */
    double *covariance; /* Only the diagonal and what is right of it are kept up. */
} cairn_regression;

/* Starts from the prior. cairn_regression_release is also safe after a failure. */
cairn_status cairn_regression_start(cairn_regression *self, const cairn_lattice *lattice,
                                    cairn_candidate candidate);
void cairn_regression_release(cairn_regression *self);

double cairn_regression_variance(const cairn_regression *self, size_t site);

/* The log of the density of `value` at `site`, but for a constant. */
double cairn_regression_score(const cairn_regression *self, size_t site, double value);

/* Takes in `value`, given the probability that it came from each site. What `shares` lacks of 1 is
 * the chance that it came from none. `scratch` has room for a column of `sites` numbers for each
 * share above 0, and one more. */
void cairn_regression_absorb(cairn_regression *self, const double *shares, double value,
                             double *scratch);

#endif
