/* Shows the network that steers a rover, and its last decision. */
#include "server/base/json.h"
#include "server/formats/network_json.h"
#include "server/mission/registry.h"

/* The network is built anew and given the last decision's input, so the pilot need keep nothing. */
static json_t *navigation_json(const rover_description *described, bool exploring,
                               const cairn_guidance *advised) {
    const forward_sensors sensors = piloting_sensors(described);
    cairn_navigation *navigation = cairn_navigation_create(sensors.names, sensors.count, exploring);
    if (!navigation)
        return NULL;
    const cairn_network *network = cairn_navigation_network(navigation);
    if (advised->has_heading)
        cairn_navigation_decide(navigation, &advised->decided_by);
    json_t *shown = json_pack(
        "{s:o, s:o, s:o}", "network", network_json(network, false), "heading",
        advised->has_heading ? json_estimate(advised->heading) : json_null(), "marginals",
        advised->has_heading ? marginals_json(network, cairn_navigation_explain(navigation))
                             : json_null());
    cairn_navigation_destroy(navigation);
    return shown;
}

json_t *mission_navigation(mission *self, address who, problem *error) {
    rover_description described;
    cairn_guidance advised = {0};
    bool exploring = false;
    pthread_mutex_lock(&self->lock);
    const rover *found = awake_rover(self, who, error);
    if (found) {
        described = found->settings.rover;
        exploring = found->guided.task.kind == TASK_EXPLORE;
        if (found->guided.shown)
            advised = *found->guided.shown;
    }
    pthread_mutex_unlock(&self->lock);
    json_t *shown = found ? navigation_json(&described, exploring, &advised) : NULL;
    if (found && !shown)
        problem_out_of_memory(error);
    return shown;
}
