/* Completes a field's model: what its description leaves out comes from its samples. */
#ifndef SERVER_MISSION_FIELDS_FIELD_MODEL_H
#define SERVER_MISSION_FIELDS_FIELD_MODEL_H

#include "core/field/samples.h"
#include "server/mission/fields/field_description.h"

/* Whether it is sequential, with its mean and all of every candidate given. */
bool field_is_pinned(const field_description *described);

/* `level` and `gauged` are not read if it is pinned. A lattice that is given has been checked. */
cairn_field_model field_model_of(const field_description *described, cairn_level level,
                                 cairn_candidate gauged, cairn_samples samples,
                                 const cairn_track *tracks);

#endif
