/* Exact inference on a sonar network, by the junction tree of core/bayes. */
#ifndef CAIRN_SONAR_EXACT_H
#define CAIRN_SONAR_EXACT_H

#include "core/sonar/network.h"

/* A part is small up to this many edges, and this many entries in its junction tree. */
enum { CAIRN_EXACT_EDGES = 600, CAIRN_EXACT_ENTRIES = 1 << 18 };

/* Replaces the posteriors and dropouts in each connected part of the network that is small, and
 * leaves the others. Counts the readings of those parts in `*solved`. */
cairn_status cairn_sonar_solve_small_parts(cairn_sonar_network *network, size_t *solved);

#endif
