/* Bringing one rover to another that is stuck. */
#ifndef CAIRN_GUIDANCE_APPROACH_H
#define CAIRN_GUIDANCE_APPROACH_H

#include "core/guidance/pilot.h"

/* For a rescuer of `radius`. It halts 1.5 m from the other's centre, or further if they are large.
 */
cairn_errand cairn_approach_errand(cairn_neighbour stuck, double radius, cairn_box area);

typedef struct {
    double cost;   /* Metres, with more for tight places; infinite if there is no way. */
    double length; /* m */
    cairn_path path;
} cairn_approach;

/* The way that a pilot would first take. Fails only for lack of memory. */
cairn_status cairn_approach_plan(cairn_vehicle vehicle, const cairn_errand *errand,
                                 const cairn_situation *now, cairn_approach *out);

/* What is left to drive of an errand, for a rover that has this path. */
double cairn_approach_length(const cairn_path *path, const cairn_errand *errand);

#endif
