/* The prior covariance of a field: the inverse of the model's precision on a torus, where it
 * depends only on the lag between two sites. A lattice that does not wrap is cut from a torus so
 * much larger that its edges do not feel each other. */
#ifndef CAIRN_FIELD_TORUS_H
#define CAIRN_FIELD_TORUS_H

#include "core/field/model.h"

/* Fills `covariance`, a row and a column for each site. */
void cairn_torus_covariance(const cairn_lattice *lattice, cairn_candidate candidate,
                            double *covariance);

#endif
