/* The naive Bayes detector of Qiu, "Naive Bayes Entrapment Detection for Planetary Rovers".
 *
 * Two questions, each with its last posterior as the next prior: do the velocities diverge
 * (section 3.1), and does the rover move (3.2)? Its Gaussians are in m/s, so it only suits a rover
 * at the speed that they were fitted to. */
#ifndef CAIRN_MOBILITY_PUBLISHED_H
#define CAIRN_MOBILITY_PUBLISHED_H

#include "core/base/geometry.h"
#include "core/mobility/belief.h"

typedef struct {
    double mean, variance; /* A mean of 0 makes it the paper's half Gaussian. */
} cairn_gaussian;

typedef struct {
    cairn_gaussian diverged, consistent; /* Of the weighted velocity error Q. */
    cairn_gaussian moving, stopped;      /* Of the measured speed. */
} cairn_published_model;

typedef struct {
    double p_diverged, p_moving;
} cairn_published_filter;

/* The values of section 4.1. */
cairn_published_model cairn_published_model_of_paper(void);

cairn_published_filter cairn_published_start(void);

/* One step of the paper's recursion. */
void cairn_published_update(cairn_published_filter *self, const cairn_published_model *model,
                            cairn_twist wheel, cairn_twist measured);

cairn_mobility_belief cairn_published_belief(const cairn_published_filter *self);

#endif
