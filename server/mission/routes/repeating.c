#include "server/mission/routes/repeating.h"

#include <stdlib.h>

#include "server/mission/estimators/tracking.h"
#include "server/mission/registry.h"
#include "server/mission/routes/duties.h"

_Static_assert((int)CAIRN_TRIAL_STEPS < (int)CAIRN_PATH_LIMIT, "a trial run fits in a path");

static const tracking *tracking_for(const leg *self, const estimates *latest) {
    const tracking *state = latest->states[ESTIMATOR_TRACKING];
    return task_is_running(&self->task) && state->task_id == self->task.stored.id ? state : NULL;
}

static void watch(leg *self, const estimates *latest, const settings *with) {
    (void)with;
    const tracking *state = tracking_for(self, latest);
    if (state && state->finished)
        leg_end(self, TASK_DONE, latest->at.t, NULL);
}

static void fill_in(cairn_guidance *out, const cairn_following *following, cairn_pose pose) {
    out->advice = following->advice;
    out->reason = following->blocked ? "the way is blocked" : NULL;
    out->path.at[out->path.count++].point = cairn_position(pose);
    for (const cairn_point *point = following->path;
         point < following->path + following->path_count; point++)
        out->path.at[out->path.count++].point = cairn_point_in(pose, *point);
}

static bool advise(leg *self, rover *guided, estimates *latest, const settings *with,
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
    if (leg_is_held(self, latest))
        return true;
    out->suspended = state->tracker.lost;
    if (out->suspended || !state->has_looked) {
        out->reason = out->suspended ? "it is lost" : "no described sensor has reported landmarks";
        return true;
    }
    const cairn_following following = tracking_follow(latest, current->route->learned, &with->rover,
                                                      hazards_in(&self->hazards), out->period);
    fill_in(out, &following, estimates_pose(latest));
    return true;
}

const struct lane_guide repeating_guide = {watch, advise};
