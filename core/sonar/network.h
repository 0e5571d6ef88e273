/* The Bayesian network of Berler and Shimony, section 2.2: a root for each region, and below them
 * for each reading a `con` node (is anything in its sector?), a `pro` node (is anything in its
 * arc?) and the reading itself, which is observed. */
#ifndef CAIRN_SONAR_NETWORK_H
#define CAIRN_SONAR_NETWORK_H

#include "core/sonar/cone.h"

/* The probability of a reading in each of three cases: the paper's P_s, P_r and P_0. */
typedef struct {
    float blocked; /* Something is in its sector, so it is a dropout. */
    float echoed;  /* Nothing is, and something is in its arc. */
    float empty;   /* Nothing is in either. */
} cairn_sonar_likelihood;

/* A reading's parents are the network's runs of regions from `sector` to `arc`, and on to `end`. */
typedef struct {
    uint32_t sector, arc, end;
    cairn_sonar_likelihood likelihood;
    float dropout; /* Inferred: the posterior of its `con` node. */
} cairn_sonar_factor;

typedef struct {
    size_t region_count, reading_count;
    float *prior, *posterior; /* Each region's log-odds that anything is in it. */
    cairn_sonar_factor *readings;
    cairn_run *runs;
} cairn_sonar_network;

/* Zeroed memory for a network whose counts are set, with room to read a vector past the last
 * posterior. The caller releases it, after a failure too. */
cairn_status cairn_sonar_network_allocate(cairn_sonar_network *self, size_t run_count);
void cairn_sonar_network_release(cairn_sonar_network *self);

/* That a reading is a dropout, given how probably its sector and its arc are free without it. */
double cairn_sonar_dropout(cairn_sonar_likelihood likelihood, double sector_free, double arc_free);

#endif
