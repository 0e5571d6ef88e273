/* A field's map, for guidance. The layers themselves are in estimators/fields.h. */
#ifndef SERVER_MISSION_FIELDS_FIELD_LAYERS_H
#define SERVER_MISSION_FIELDS_FIELD_LAYERS_H

#include "core/base/raster.h"
#include "server/base/problem.h"

struct mission;

/* The variance as a share of the prior's; one unknown cell if the field has no sample.
 * `*frame_pose` is the pose of the raster's frame in that of the rover's uncorrected pose. It takes
 * the mission's lock itself. The caller releases the raster, after a failure too. */
bool field_variance_share(struct mission *station, const char *session_name, const char *field,
                          int64_t rover_id, cairn_raster *share, cairn_pose *frame_pose,
                          problem *error);

#endif
