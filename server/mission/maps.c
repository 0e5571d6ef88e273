/* Draws a session's map layers from what its rovers' lanes show. */
#include "server/mission/maps.h"

#include <math.h>

#include "server/mission/registry.h"

static const layer_info *find_layer(const char *name, estimator_id *owner, problem *error) {
    buffer known = {0};
    const layer_info *found = NULL;
    for (estimator_id id = 0; id < ESTIMATOR_COUNT; id++)
        for (const layer_info *layer = estimators[id]->layers; layer && layer->name; layer++) {
            buffer_list_add(&known, layer->name);
            if (layer->prefix ? strncmp(layer->prefix, name, strlen(layer->prefix)) == 0
                              : strcmp(layer->name, name) == 0) {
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

bool mission_frame(mission *self, const char *session_name, map_frame *out, problem *error) {
    pthread_mutex_lock(&self->lock);
    const session *found = registry_session(self, session_name, error);
    if (found) {
        const bool given = found->described.has_origin;
        *out = (map_frame){.placed = given || found->fix.t != CAIRN_NEVER,
                           .origin = found->described.origin};
        out->origin.lat = given ? out->origin.lat : found->fix.lat;
        out->origin.lon = remainder(given ? out->origin.lon : found->fix.lon, 360);
        text_format(out->session, sizeof out->session, "%s", found->is.name);
    }
    pthread_mutex_unlock(&self->lock);
    return found != NULL;
}

bool mission_draw(mission *self, const char *session_name, const char *layer_name, cairn_time at,
                  map_layer *layer, problem *error) {
    *layer = (map_layer){0};
    estimator_id owner = 0;
    const layer_info *wanted = find_layer(layer_name, &owner, error);
    if (!wanted)
        return false;
    text_format(layer->name, sizeof layer->name, "%s", layer_name);
    session_view view = {0};
    const bool drawn =
        mission_frame(self, session_name, &layer->frame, error) &&
        mission_view(self, session_name, estimators[owner]->home, at, &view, error) &&
        wanted->draw(&view, layer, error);
    session_view_release(&view);
    return drawn;
}
