/* Giving a rover a task. */
#include <math.h>

#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/mission/registry.h"

/* Metres from the rover, on each side, that it covers when nobody has said where. */
#define DEFAULT_REACH 20.0

typedef struct {
    int64_t rover;
    task given;
    log_summary log;
} order;

static bool store_order(database *db, void *context, problem *error) {
    order *self = context;
    stored_task *stored = &self->given.stored;
    if (!log_read_summary(db, self->rover, &self->log, error))
        return false;
    if (self->given.kind == TASK_REPEAT &&
        !(stored->route_id = routes_find_id(db, self->given.route)))
        return problem_set(error, PROBLEM_INVALID, "there is no route \"%s\"; teach it first",
                           self->given.route);
    stored->from =
        isnan(self->given.from) ? self->log.last_t + 1 : cairn_time_from_seconds(self->given.from);
    tasks_add(db, self->rover, stored);
    log_revise(db, self->rover, stored->from, &self->log);
    return true;
}

static json_t *area_round(const rover *explorer) {
    const estimates *motion = explorer->lanes[LANE_MOTION].shown;
    const cairn_pose pose = motion ? estimates_pose(motion) : explorer->settings.rover.pose.start;
    const cairn_box box =
        cairn_box_around((cairn_point){round(pose.x), round(pose.y)}, DEFAULT_REACH);
    return json_pack("{s:f, s:f, s:f, s:f}", "x_min", box.x_min, "y_min", box.y_min, "x_max",
                     box.x_max, "y_max", box.y_max);
}

/* An exploration or a survey needs bounds. Those chosen are stored, so that a restart keeps them.
 */
static bool complete(mission *self, address who, json_t *given, int64_t *id, problem *error) {
    task wanted = {0};
    if (!task_read(given, &wanted, error))
        return false;
    pthread_mutex_lock(&self->lock);
    const rover *found = awake_rover(self, who, error);
    *id = found ? found->is.id : 0;
    if (found && task_covers_area(&wanted) && !wanted.has_area &&
        !found->session->described.has_area)
        json_object_set_new(given, "area", area_round(found));
    pthread_mutex_unlock(&self->lock);
    return found != NULL;
}

static bool write_description(const json_t *given, stored_task *stored, problem *error) {
    buffer text = {0};
    json_write(&text, given);
    const bool written =
        buffer_ok(&text, error) &&
        (span_copy(buffer_span(&text), stored->description, sizeof stored->description) ||
         problem_set(error, PROBLEM_TOO_LARGE, "the task's description is too long"));
    buffer_release(&text);
    return written;
}

bool mission_set_task(mission *self, address who, json_t *given, const char *by, problem *error) {
    order next = {.given.stored = {.set_at = clock_wall(), .ended_t = CAIRN_NEVER}};
    text_format(next.given.stored.set_by, sizeof next.given.stored.set_by, "%s", by);
    json_drop_nulls(given);
    if (!complete(self, who, given, &next.rover, error) || !task_read(given, &next.given, error) ||
        !write_description(given, &next.given.stored, error) ||
        !store_write(self->storage, store_order, &next, error))
        return false;
    problem ignored;
    pthread_mutex_lock(&self->lock);
    rover *tasked = registry_rover(self, who, &ignored);
    if (tasked && tasked->is.id == next.rover) {
        tasked->guided.ever = true;
        tasked->lanes[LANE_ROUTE].requested |= next.given.kind == TASK_REPEAT;
        if (next.given.stored.from <= next.log.last_t + 1)
            guidance_show_task(&tasked->guided, &next.given);
        registry_update_log(tasked, &next.log);
        tasked->changed = ++self->changes;
        desk_nudge(tasked->session->desk);
    }
    pthread_mutex_unlock(&self->lock);
    return true;
}
