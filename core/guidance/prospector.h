/* Chooses where a rover should sample a field next: where least is known of it.
 *
 * The area holds a lattice of *places*. Each is chosen at most once, so a survey ends even if
 * samples never come, or never bring the variance down. */
#ifndef CAIRN_GUIDANCE_PROSPECTOR_H
#define CAIRN_GUIDANCE_PROSPECTOR_H

#include "core/guidance/pilot.h"

/* Start from {0}, with the first three members set. The area is not empty. */
typedef struct {
    cairn_box area; /* In the field's frame. */
    double until;   /* The share at which a place is known well enough. */
    double radius;  /* The rover's. */

    size_t columns, rows;
    bool *spent; /* By place. */
    size_t chosen;
} cairn_prospector;

/* The field's variance as a share of the prior's. NaN, and all that is outside, count as 1. */
typedef struct {
    cairn_raster share;
    cairn_pose frame; /* The field's, in the frame that the rover drives by. */
} cairn_uncertainty;

/* Gives the errand that leads to the next place, unless none that can be reached is above `until`.
 * Fails only for lack of memory. */
cairn_status cairn_prospector_choose(cairn_prospector *self, const cairn_uncertainty *field,
                                     const cairn_situation *now, cairn_errand *errand, bool *found);

/* The last place chosen could not be reached, so those round it are not tried either. */
void cairn_prospector_give_up(cairn_prospector *self);

void cairn_prospector_release(cairn_prospector *self);

#endif
