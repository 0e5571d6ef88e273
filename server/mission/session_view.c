#include "server/mission/session_view.h"

#include "server/mission/registry.h"

bool session_view_take(session_view *self, const session *source, lane_id which, viewed_rover newer,
                       problem *error) {
    *self = (session_view){
        .described = source->described,
        .prior = prior_map_share(source->prior),
        .sonar = sonar_cache_share(source->sonar),
        .fields = field_solution_share(source->fields),
        .field_descriptions =
            which == LANE_FIELDS ? json_deep_copy(json_object_get(source->is.description, "fields"))
                                 : NULL};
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
