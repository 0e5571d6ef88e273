/* A field's posterior on its lattice, given where the samples were taken. */
#ifndef CAIRN_FIELD_MAP_H
#define CAIRN_FIELD_MAP_H

#include "core/field/samples.h"

enum { CAIRN_SITE_LIMIT = 100000 };

/* Covers the samples and a margin, at the given resolution or, past `site_limit`, at a power of two
 * times it. There is at least one sample. */
cairn_lattice cairn_lattice_around(cairn_samples samples, const cairn_track *tracks, double margin,
                                   double resolution, size_t site_limit);

/* Fills a value for each site, mixing the few candidates that hold nearly all the probability. The
 * lattice has free edges, and samples off it are passed over. False when out of memory. */
bool cairn_field_map(const cairn_field_model *model, const double *probabilities,
                     cairn_samples samples, const cairn_track *tracks, float *mean,
                     float *variance);

#endif
