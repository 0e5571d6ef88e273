#include "server/mission/session_view.h"

#include "server/mission/registry.h"

static session_view without_rovers(const session *source, lane_id which, const solutions *solved) {
    return (session_view){
        .described = source->described,
        .prior = prior_map_share(source->prior),
        .sonar = sonar_cache_share(solved->sonar),
        .fields = field_solution_share(solved->fields),
        .field_descriptions =
            which == LANE_FIELDS ? json_deep_copy(json_object_get(source->is.description, "fields"))
                                 : NULL};
}

bool session_view_take(session_view *self, const session *source, lane_id which, viewed_rover newer,
                       problem *error) {
    *self = without_rovers(source, which, &source->present);
    for (size_t i = 0; i < entity_count(&source->rovers); i++) {
        const rover *member = rover_at(source, i);
        const viewed_rover next = newer.shown && newer.id == member->is.id
                                      ? newer
                                      : (viewed_rover){member->is.id, member->lanes[which].shown};
        if (next.shown)
            buffer_append(&self->rovers, &next, sizeof next);
        if (!self->rovers.failed)
            estimates_share(next.shown);
    }
    return buffer_ok(&self->rovers, error);
}

static bool add_as_it_was(session_view *self, mission *station, address who, int64_t id,
                          lane_id which, cairn_time at, problem *error) {
    viewed_rover next = {id, NULL};
    if (!buffer_reserve(&self->rovers, sizeof next))
        return problem_out_of_memory(error);
    /* One that has just been deleted is simply left out. */
    const bool recalled = mission_recall(station, who, which, at, &next.shown, error) ||
                          error->kind == PROBLEM_NOT_FOUND;
    if (next.shown)
        buffer_append(&self->rovers, &next, sizeof next);
    return recalled;
}

bool mission_view(mission *self, const char *session_name, lane_id which, cairn_time at,
                  session_view *view, problem *error) {
    buffer to_recall = {0}; /* Of entities, for their ids and names. */
    pthread_mutex_lock(&self->lock);
    const session *found = awake_session(self, session_name, error);
    bool taken = found != NULL;
    if (found && at == CAIRN_NEVER) {
        taken = session_view_take(view, found, which, (viewed_rover){0}, error);
    } else if (found) {
        *view = without_rovers(found, which, &found->past);
        for (size_t i = 0; i < entity_count(&found->rovers); i++)
            buffer_append(&to_recall, &rover_at(found, i)->is, sizeof(entity));
    }
    pthread_mutex_unlock(&self->lock);
    taken = taken && buffer_ok(&to_recall, error);
    for (size_t i = 0; taken && i < BUFFER_COUNT(entity, &to_recall); i++) {
        const entity *next = &BUFFER_ITEMS(const entity, &to_recall)[i];
        taken = add_as_it_was(view, self, (address){session_name, next->name}, next->id, which, at,
                              error);
    }
    buffer_release(&to_recall);
    return taken;
}

void session_view_release(session_view *self) {
    for (size_t i = 0; i < session_view_count(self); i++)
        estimates_release(session_view_rover(self, i)->shown);
    buffer_release(&self->rovers);
    prior_map_release(self->prior);
    sonar_cache_release(self->sonar);
    field_solution_release(self->fields);
    json_decref(self->field_descriptions);
    *self = (session_view){0};
}
