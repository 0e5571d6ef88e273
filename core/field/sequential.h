/* Algorithm 1 of Do, Jadaliha, Temel and Choi: the field, the hyperparameters and the position,
 * updated a sample at a time. It keeps a dense covariance for each candidate, so it suits small
 * lattices. Several rovers may feed one, in time order. */
#ifndef CAIRN_FIELD_SEQUENTIAL_H
#define CAIRN_FIELD_SEQUENTIAL_H

#include "core/field/model.h"
#include "core/field/track.h"

/* The limit on sites² times candidates. Each takes 8 bytes. */
#define CAIRN_SEQUENTIAL_ENTRIES 64e6

typedef struct cairn_sequential cairn_sequential;

/* There must also be at least one of each, and at most CAIRN_CANDIDATE_LIMIT candidates. */
bool cairn_sequential_fits(size_t sites, size_t candidates);

/* The candidates start equally likely. CAIRN_OVER_LIMIT if the model does not fit. */
cairn_status cairn_sequential_create(const cairn_field_model *model, cairn_sequential **made);
void cairn_sequential_destroy(cairn_sequential *self);

/* Takes in a sample. `where` comes as the prediction with any fix fused in, and leaves with the
 * posterior's mean and covariance; one that is sure to a quarter of a cell is left alone. A sample
 * says nothing off a lattice that does not wrap, nor if it is a million standard deviations from
 * what every candidate expects. Allocates nothing. */
void cairn_sequential_update(cairn_sequential *self, cairn_track_point *where, double value);

/* A probability for each candidate. */
void cairn_sequential_posterior(const cairn_sequential *self, double *probabilities);

/* The mixture over the candidates at each site, row by row from the lowest y. */
void cairn_sequential_draw(const cairn_sequential *self, float *mean, float *variance);

#endif
