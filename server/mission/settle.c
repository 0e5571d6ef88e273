/* Waiting for inference to catch up. */
#include "server/base/clock.h"
#include "server/mission/registry.h"

#define PATIENCE (600 * CAIRN_SECOND)

/* How far one rover must get. Fixed when the wait begins, so that fresh records cannot prolong it.
 */
typedef struct {
    rover *rover;
    log_summary log;
} goal;

static bool await_lane(mission *self, const lane *awaited, const goal *wanted, cairn_time deadline,
                       problem *error) {
    while (wanted->rover->session && !lane_has_reached(awaited, &wanted->log)) {
        if (self->stopping)
            return problem_set(error, PROBLEM_UNAVAILABLE, "the station is stopping");
        if (!awaited->busy && awaited->failure.kind != PROBLEM_NONE)
            return problem_set(error, awaited->failure.kind, "inference for \"%s\" failed: %s",
                               wanted->rover->is.name, awaited->failure.detail);
        if (self->settling > WAITER_LIMIT)
            return problem_set(error, PROBLEM_UNAVAILABLE,
                               "too many requests are waiting for inference");
        if (!clock_wait_until(&self->progressed, &self->lock, deadline))
            return problem_set(error, PROBLEM_UNAVAILABLE, "inference is still catching up");
    }
    return true;
}

static void list_goals(const session *awaited, buffer *goals) {
    for (size_t i = 0; i < entity_count(&awaited->rovers); i++) {
        rover *next = rover_at(awaited, i);
        bool behind = false;
        for (int id = 0; id < LANE_COUNT; id++)
            behind |= !lane_has_reached(&next->lanes[id], &next->log);
        if (behind && buffer_reserve(goals, sizeof(goal))) {
            next->owners++;
            buffer_append(goals, &(goal){next, next->log}, sizeof(goal));
        }
    }
}

bool mission_settle(mission *self, const char *session_name, problem *error) {
    const cairn_time deadline = clock_steady() + PATIENCE;
    buffer goals = {0};
    pthread_mutex_lock(&self->lock);
    const session *awaited = awake_session(self, session_name, error);
    if (awaited)
        list_goals(awaited, &goals);
    bool settled = awaited && buffer_ok(&goals, error);
    self->settling++;
    for (size_t i = 0; i < BUFFER_COUNT(goal, &goals); i++) {
        const goal *wanted = &BUFFER_ITEMS(const goal, &goals)[i];
        for (int id = 0; settled && id < LANE_COUNT; id++)
            settled = await_lane(self, &wanted->rover->lanes[id], wanted, deadline, error);
        rover_release(wanted->rover);
    }
    /* Only now, since the lanes may have woken it; and the session may have gone meanwhile. */
    problem gone;
    awaited = settled ? registry_session(self, session_name, &gone) : NULL;
    if (awaited && self->settling <= WAITER_LIMIT && !desk_await(awaited->desk, deadline))
        settled = problem_set(error, PROBLEM_UNAVAILABLE, "the rescues are still catching up");
    self->settling--;
    pthread_mutex_unlock(&self->lock);
    buffer_release(&goals);
    return settled;
}
