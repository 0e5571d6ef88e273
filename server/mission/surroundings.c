#include "server/mission/surroundings.h"

#include "server/mission/registry.h"

/* Planning waits for a sonar solve only once this share of a patch's readings is new. */
#define SONAR_SLACK 0.02

bool rover_as_neighbour(const rover *seen, cairn_neighbour *out) {
    const estimates *motion = seen->lanes[LANE_MOTION].shown;
    if (!motion || !((const cairn_pose_filter *)motion->states[ESTIMATOR_POSE])->placed)
        return false;
    const cairn_guidance *advised = seen->guided.shown;
    *out = (cairn_neighbour){cairn_position(estimates_pose(motion)), seen->settings.rover.radius,
                             advised && advised->has_goal,
                             advised ? advised->goal : (cairn_point){0, 0}};
    return true;
}

bool surroundings_take(surroundings *self, const rover *guided, estimates *latest, problem *error) {
    pthread_mutex_lock(&guided->mission->lock);
    const session *shared = guided->session;
    cairn_neighbour other;
    for (size_t i = 0; shared && i < entity_count(&shared->rovers); i++)
        if (rover_at(shared, i) != guided && rover_as_neighbour(rover_at(shared, i), &other))
            buffer_append(&self->neighbours, &other, sizeof other);
    text_format(self->session_name, sizeof self->session_name, "%s", shared ? shared->is.name : "");
    const bool seen = shared ? session_view_take(&self->maps, shared, LANE_MAPS,
                                                 (viewed_rover){guided->is.id, latest}, error)
                             : problem_set(error, PROBLEM_NOT_FOUND, "the rover has been deleted");
    pthread_mutex_unlock(&guided->mission->lock);
    return seen && buffer_ok(&self->neighbours, error);
}

bool surroundings_chart(surroundings *self, problem *error) {
    return session_atlas_gather(&self->ground, &self->maps, CAIRN_SONAR_REGIONS, error) &&
           session_atlas_add_sonar(&self->ground, &self->maps, SONAR_SLACK, error);
}

void surroundings_release(surroundings *self) {
    session_atlas_release(&self->ground);
    session_view_release(&self->maps);
    buffer_release(&self->neighbours);
}
