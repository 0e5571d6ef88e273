/* A rover's state at an earlier moment. Advice and commands were of their present, and are left
 * out.
 */
#include "server/mission/past/past.h"
#include "server/mission/registry.h"

typedef struct {
    int64_t rover_id;
    cairn_time at;
    guidance guided;
} past_task;

static bool read_task(database *db, void *context, problem *error) {
    past_task *self = context;
    stored_task *stored = &self->guided.task.stored;
    if (!task_load(db, self->rover_id, self->at, &self->guided.task, error))
        return false;
    if (stored->ended_t > self->at) {
        stored->status = TASK_RUNNING;
        stored->ended_t = CAIRN_NEVER;
        stored->reason[0] = '\0';
    }
    return true;
}

bool mission_turn_back(mission *self, const char *session_name, json_t *shown_rover, cairn_time at,
                       problem *error) {
    const address who = {session_name, json_string_value(json_object_get(shown_rover, "name"))};
    past_task then = {.at = at};
    estimates *shown[LANE_COUNT] = {0};
    bool found = mission_rover_id(self, who, &then.rover_id, error) &&
                 store_read(self->storage, read_task, &then, error);
    for (lane_id id = 0; found && id < LANE_COUNT; id++)
        found = mission_recall(self, who, id, at, &shown[id], error);
    json_t *state = json_object_get(shown_rover, "state");
    if (found) {
        estimates_report(shown, state);
        guidance_report(&then.guided, &(mailbox){0}, shown[LANE_MOTION], state);
        json_object_set_new(state, "commands", json_array());
    }
    for (lane_id id = 0; id < LANE_COUNT; id++)
        estimates_release(shown[id]);
    return found;
}
