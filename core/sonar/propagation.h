/* Loopy belief propagation on a sonar network. All the messages of a reading follow from two
 * products, that its sector is free and that its arc is, so a sweep is linear in the edges. */
#ifndef CAIRN_SONAR_PROPAGATION_H
#define CAIRN_SONAR_PROPAGATION_H

#include "core/sonar/network.h"

enum { CAIRN_SWEEPS = 15, CAIRN_BIASED_SWEEPS = 5 };

/* The share of the way that a message moves to its new value. */
#define CAIRN_PROPAGATION_STEP 0.5F

/* What is added to the log-odds that a reading hears from its regions. Starting as if all were free
 * lets every echo be heard before any is dismissed as a dropout. */
static inline float cairn_propagation_bias(int sweep) {
    return sweep < CAIRN_BIASED_SWEEPS
               ? -6.0F * (float)(CAIRN_BIASED_SWEEPS - sweep) / CAIRN_BIASED_SWEEPS
               : 0;
}

/* Sets the posteriors and the dropouts. Each sweep updates the readings in turn. It takes about
 * 6 bytes an edge while it runs. */
cairn_status cairn_sonar_propagate(cairn_sonar_network *network);

#endif
