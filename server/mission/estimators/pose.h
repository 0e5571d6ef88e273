/* What other estimators read from the pose estimator. */
#ifndef SERVER_MISSION_ESTIMATORS_POSE_H
#define SERVER_MISSION_ESTIMATORS_POSE_H

#include "server/mission/estimator.h"

/* False while a better pose is on its way: a reading would only put walls in the wrong place. */
static inline bool pose_for_mapping(const step_context *context, cairn_pose *pose) {
    const cairn_pose_filter *filter = context->states[ESTIMATOR_POSE];
    *pose = cairn_pose_belief_mean(&filter->belief);
    return (filter->placed || !context->settings->sends_fixes) &&
           !(filter->belief.aligning && context->settings->sends_motion);
}

/* Goes through the instant's fixes, in the session frame. It reads no estimator's state. */
typedef void fix_visitor(void *visitor, const cairn_fix *fix);
void pose_visit_fixes(const step_context *context, fix_visitor *visit, void *visitor);

#endif
