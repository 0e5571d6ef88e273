/* Guides one rover through the survey of a field: the prospector chooses each goal, and a pilot
 * drives there. The field's variance is dear to work out, so it is asked for only between goals. */
#ifndef CAIRN_GUIDANCE_SURVEYOR_H
#define CAIRN_GUIDANCE_SURVEYOR_H

#include "core/guidance/prospector.h"

/* Start from {0}, but for the prospector. */
typedef struct {
    cairn_prospector prospector;
    bool under_way;
    cairn_errand errand;
} cairn_surveyor;

/* Whether the next step must be given the field. */
bool cairn_surveyor_needs_field(const cairn_surveyor *self, cairn_point position);

/* As cairn_pilot_step, with the same pilot each time. A goal that fails does not end the survey. */
cairn_status cairn_surveyor_step(cairn_surveyor *self, cairn_pilot *pilot,
                                 const cairn_uncertainty *field, const cairn_situation *now,
                                 cairn_guidance *out);

void cairn_surveyor_release(cairn_surveyor *self);

#endif
