#include "server/mission/routes/repeating.h"

#include <stdlib.h>

#include "server/mission/estimators/tracking.h"
#include "server/mission/routes/duties.h"

_Static_assert((int)CAIRN_TRIAL_STEPS < (int)CAIRN_PATH_LIMIT, "a trial run fits in a path");

static const tracking *tracking_for(const leg *self, const estimates *latest) {
    const tracking *state = latest->states[ESTIMATOR_TRACKING];
    return task_is_running(&self->task) && state->task_id == self->task.stored.id ? state : NULL;
}

void repeating_watch(leg *self, const estimates *latest) {
    const tracking *state = tracking_for(self, latest);
    if (state && state->finished)
        leg_end(self, TASK_DONE, latest->at.t, NULL);
}

static void advise(cairn_guidance *out, const cairn_following *following, cairn_pose pose) {
    out->advice = following->advice;
    out->reason = following->blocked ? "the way is blocked" : NULL;
    out->path.at[out->path.count++].point = cairn_position(pose);
    for (const cairn_point *point = following->path;
         point < following->path + following->path_count; point++)
        out->path.at[out->path.count++].point = cairn_point_in(pose, *point);
}

bool repeating_guide(leg *self, piloting *guided, const estimates *latest, const settings *with,
                     problem *error) {
    const tracking *state = tracking_for(self, latest);
    const duty *current = duties_repeat_at(with->duties, latest->at.t + 1);
    if (!state || !current)
        return true;
    cairn_guidance *out = self->guidance = calloc(1, sizeof *out);
    if (!out)
        return problem_out_of_memory(error);
    self->t = latest->at.t;
    out->period = cairn_pace_note(&guided->repeat_pace, self->t);
    out->suspended = state->tracker.lost;
    if (out->suspended || !state->has_looked) {
        out->reason = out->suspended ? "it is lost" : "no described sensor has reported landmarks";
        return true;
    }
    const cairn_following following =
        tracking_follow(state, current->route->learned, &with->rover, out->period);
    advise(out, &following, estimates_pose(latest));
    return true;
}
