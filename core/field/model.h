/* The model of a scalar field (Do, Jadaliha, Temel and Choi, section 2.1): a Gaussian Markov random
 * field on a lattice, with precision kappa ((4 + alpha) I - A)², where A joins each site to its
 * four neighbours. Sites are cell centres. */
#ifndef CAIRN_FIELD_MODEL_H
#define CAIRN_FIELD_MODEL_H

#include <math.h>

#include "core/base/raster.h"

enum { CAIRN_CANDIDATE_LIMIT = 64 };

typedef struct {
    cairn_point origin; /* The outer lower-left corner. */
    double resolution;
    size_t width, height;
    bool wrap; /* The field repeats, and positions stay unwrapped. */
} cairn_lattice;

/* One choice of the hyperparameters, in the field's own units. */
typedef struct {
    double length; /* metres: the paper's bandwidth, the root of 2 / alpha cells. */
    double sigma;  /* About the field's standard deviation: the root of 1 / (4 pi alpha kappa). */
    double noise;  /* A sample's. */
} cairn_candidate;

static inline double cairn_candidate_alpha(cairn_candidate self, double resolution) {
    return 2 * cairn_square(resolution / self.length);
}

static inline double cairn_candidate_kappa(cairn_candidate self, double resolution) {
    return 1 / (4 * CAIRN_PI * cairn_candidate_alpha(self, resolution) * cairn_square(self.sigma));
}

typedef struct {
    cairn_lattice lattice;
    double mean;
    size_t candidate_count;
    cairn_candidate candidates[CAIRN_CANDIDATE_LIMIT];
} cairn_field_model;

#endif
