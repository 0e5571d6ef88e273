/* What an operator's word does to a rescue. */
#include <inttypes.h>

#include "server/mission/rescue/procedure.h"

bool rescue_refuse_unknown(int64_t id, problem *error) {
    return problem_set(error, PROBLEM_NOT_FOUND, "this session has no rescue %" PRId64, id);
}

static const candidate *find_candidate(const rescue *self, const char *name) {
    for (size_t i = 0; i < candidate_count(self); i++)
        if (!*name || strcmp(candidate_at(self, i)->name, name) == 0)
            return candidate_at(self, i);
    return NULL;
}

/* One that is only far away may still be sent. */
static bool check_candidate(const candidate *chosen, const char *name, problem *error) {
    if (!chosen && *name)
        return problem_set(error, PROBLEM_CONFLICT, "the session has no other rover \"%s\"", name);
    if (!chosen)
        return problem_set(error, PROBLEM_CONFLICT, "the session has no other rover");
    return chosen->excluded == EXCLUDED_NOT || chosen->excluded == EXCLUDED_DISTANT ||
           problem_set(error, PROBLEM_CONFLICT, "%s cannot go: it %s", chosen->name,
                       exclusion_phrase(chosen->excluded));
}

static bool approve(rescue *self, const ruling *given, const docket *current, roll *fleet,
                    problem *error) {
    const member *stuck = roll_find(fleet, self->stored.rover);
    if (!stuck)
        return rescue_refuse_unknown(given->rescue, error);
    /* Two operators may approve at once. */
    if (rescue_has_rescuer_at_work(self) &&
        (!*given->rescuer || strcmp(given->rescuer, self->stored.rescuer) == 0))
        return true;
    const char *obstacle = rescue_obstacle(stuck, fleet);
    if (obstacle)
        return problem_set(error, PROBLEM_CONFLICT, "no rescuer can be sent: %s", obstacle);
    self->notes.ranked_for = 0;
    if (!ranking_update(self, current, fleet, error))
        return false;
    const candidate *chosen = find_candidate(self, given->rescuer);
    if (!check_candidate(chosen, given->rescuer, error) || !chosen)
        return false;
    const member *rescuer = roll_find(fleet, chosen->name);
    if (rescue_has_rescuer_at_work(self))
        rescue_call_off(self, RESCUE_RELIEVED, given->by, "%s is replaced by %s",
                        self->stored.rescuer, rescuer->name);
    rescue_dispatch(self, rescuer, given->by);
    return true;
}

static void stand_down(rescue *self, const ruling *given, rescue_step phase, const char *what) {
    if (self->stored.phase == phase)
        return;
    if (rescue_has_rescuer_at_work(self))
        rescue_call_off(self, RESCUE_RELIEVED, given->by, "%s goes back to its own task",
                        self->stored.rescuer);
    rescue_enter(self, phase, given->by, "%s", *given->comment ? given->comment : what);
    text_format(self->stored.reason, sizeof self->stored.reason, "%s", what);
}

bool procedure_obey(const ruling *given, const docket *current, roll *fleet, problem *error) {
    rescue *self = docket_find(current, given->rescue);
    if (!self || !rescue_is_open(&self->stored))
        return problem_set(error, PROBLEM_CONFLICT,
                           "rescue %" PRId64 " is over: the rover is no longer stuck",
                           given->rescue);
    if (given->kind == RULING_APPROVE)
        return approve(self, given, current, fleet, error);
    if (given->kind == RULING_CANCEL)
        stand_down(self, given, RESCUE_CANCELLED, "an operator has cancelled the rescue");
    else
        stand_down(self, given, RESCUE_TRYING, "an operator lets it try to drive");
    return true;
}
