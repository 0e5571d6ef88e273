/* Draws a session's map layers from what its rovers' lanes show. */
#include "server/mission/registry.h"

static const layer_info *find_layer(const char *name, estimator_id *owner, problem *error) {
    buffer known = {0};
    const layer_info *found = NULL;
    for (estimator_id id = 0; id < ESTIMATOR_COUNT; id++)
        for (const layer_info *layer = estimators[id]->layers; layer && layer->name; layer++) {
            buffer_list_add(&known, layer->name);
            if (strcmp(layer->name, name) == 0) {
                found = layer;
                *owner = id;
            }
        }
    if (!found)
        problem_set(error, PROBLEM_NOT_FOUND, "there is no layer \"%s\"; use %s", name,
                    buffer_text(&known));
    buffer_release(&known);
    return found;
}

static bool gather(mission *self, const char *session_name, estimator_id owner,
                   borrowed_states *borrowed, session_description *described, problem *error) {
    pthread_mutex_lock(&self->lock);
    const session *drawn = registry_session(self, session_name, error);
    for (size_t i = 0; drawn && i < entity_count(&drawn->rovers); i++)
        borrowed_states_add(borrowed, rover_at(drawn, i)->lanes[estimators[owner]->home].shown,
                            owner);
    if (drawn)
        *described = drawn->described;
    pthread_mutex_unlock(&self->lock);
    return drawn && buffer_ok(&borrowed->states, error);
}

bool mission_draw(mission *self, const char *session_name, const char *layer_name, map_layer *layer,
                  problem *error) {
    *layer = (map_layer){0};
    estimator_id owner = 0;
    const layer_info *wanted = find_layer(layer_name, &owner, error);
    if (!wanted)
        return false;
    layer->name = wanted->name;
    borrowed_states borrowed = {0};
    session_description described;
    const bool drawn =
        gather(self, session_name, owner, &borrowed, &described, error) &&
        wanted->draw(BUFFER_ITEMS(const void *, &borrowed.states),
                     BUFFER_COUNT(void *, &borrowed.states), &described, layer, error);
    borrowed_states_release(&borrowed);
    return drawn;
}
