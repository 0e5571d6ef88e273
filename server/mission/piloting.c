#include "server/mission/piloting.h"

#include <stdlib.h>

#include "server/base/json.h"
#include "server/mission/estimators/occupancy.h"
#include "server/mission/estimators/session_atlas.h"
#include "server/mission/fields/field_layers.h"
#include "server/mission/registry.h"

/* Advice holds this long on the rover's clock, or for this many of its reports. */
#define ADVICE_LIFE (2 * CAIRN_SECOND)
#define ADVICE_PERIODS 2.0

/* Planning waits for a sonar solve only once this share of a patch's readings is new. */
#define SONAR_SLACK 0.02

static double off_forward(const sensor_description *sensor) {
    return sensor->kind == SENSOR_SCANNER ? 0 : fabs(cairn_angle_wrap(sensor->mount.theta));
}

forward_sensors piloting_sensors(const rover_description *described) {
    forward_sensors chosen = {0};
    for (size_t i = 0; i < described->sensor_count; i++) {
        const sensor_description *sensor = &described->sensors[i];
        size_t better = 0;
        for (size_t k = 0; k < described->sensor_count; k++) {
            const double lead = off_forward(sensor) - off_forward(&described->sensors[k]);
            better += described->sensors[k].kind != SENSOR_LANDMARKS &&
                      (lead > 0 || (lead == 0 && k < i));
        }
        if (sensor->kind == SENSOR_LANDMARKS || better >= CAIRN_NAVIGATION_SENSORS)
            continue;
        chosen.names[chosen.count] = sensor->name;
        chosen.indices[chosen.count++] = i;
        chosen.reach = fmax(chosen.reach, sensor->max);
    }
    return chosen;
}

void leg_end(leg *self, task_status status, cairn_time t, const char *reason) {
    stored_task *stored = &self->task.stored;
    stored->status = status;
    stored->ended_t = t;
    text_format(stored->reason, sizeof stored->reason, "%s", reason ? reason : "");
    self->ended = true;
}

void piloting_watch(leg *self, const estimates *latest, const settings *with) {
    if (self->task.kind == TASK_SURVEY || !task_needs_pilot(&self->task) ||
        latest->at.t < self->task.stored.from)
        return;
    const cairn_errand errand = task_errand(&self->task, (cairn_box){0});
    if (cairn_errand_is_done(&errand, with->rover.radius, cairn_position(estimates_pose(latest))))
        leg_end(self, TASK_DONE, latest->at.t, NULL);
}

/* What the rest of the session knows, shared so that planning needs no lock. */
typedef struct {
    session_view maps;
    buffer neighbours;
    char session_name[NAME_SIZE];
    cairn_uncertainty field; /* Only when a survey is between goals. */
} surroundings;

static void note_neighbour(surroundings *around, const rover *other) {
    const estimates *motion = other->lanes[LANE_MOTION].shown;
    /* One that nothing has placed is only at the origin of a frame of its own. */
    if (!motion || !((const cairn_pose_filter *)motion->states[ESTIMATOR_POSE])->placed)
        return;
    const cairn_guidance *guidance = other->guided.shown;
    const cairn_neighbour neighbour = {cairn_position(estimates_pose(motion)),
                                       other->settings.rover.radius, guidance && guidance->has_goal,
                                       guidance ? guidance->goal : (cairn_point){0, 0}};
    buffer_append(&around->neighbours, &neighbour, sizeof neighbour);
}

static bool look_around(surroundings *around, const rover *guided, estimates *latest,
                        problem *error) {
    pthread_mutex_lock(&guided->mission->lock);
    const session *shared = guided->session;
    for (size_t i = 0; shared && i < entity_count(&shared->rovers); i++)
        if (rover_at(shared, i) != guided)
            note_neighbour(around, rover_at(shared, i));
    text_format(around->session_name, sizeof around->session_name, "%s",
                shared ? shared->is.name : "");
    const bool seen = shared ? session_view_take(&around->maps, shared, LANE_MAPS,
                                                 (viewed_rover){guided->is.id, latest}, error)
                             : problem_set(error, PROBLEM_NOT_FOUND, "the rover has been deleted");
    pthread_mutex_unlock(&guided->mission->lock);
    return seen && buffer_ok(&around->neighbours, error);
}

static void release_surroundings(surroundings *around) {
    session_view_release(&around->maps);
    buffer_release(&around->neighbours);
    cairn_raster_release(&around->field.share);
}

static bool same_box(cairn_box a, cairn_box b) {
    return a.x_min == b.x_min && a.y_min == b.y_min && a.x_max == b.x_max && a.y_max == b.y_max;
}

static void dismiss_pilot(piloting *self) {
    cairn_pilot_destroy(self->pilot);
    self->pilot = NULL;
    cairn_surveyor_release(&self->surveyor);
}

static bool ensure_pilot(piloting *self, const task *current, const settings *with,
                         cairn_box area) {
    if (self->pilot && self->pilot_task == current->stored.id &&
        self->pilot_fingerprint == with->fingerprint && same_box(self->pilot_area, area))
        return true;
    const rover_description *described = &with->rover;
    const forward_sensors sensors = piloting_sensors(described);
    const cairn_errand errand = task_errand(current, area);
    dismiss_pilot(self);
    self->surveyor =
        (cairn_surveyor){.prospector = {errand.area, current->until, described->radius}};
    self->pilot = cairn_pilot_create(&(cairn_pilot_config){.vehicle = rover_vehicle(described),
                                                           .errand = errand,
                                                           .resolution = with->resolution,
                                                           .reach = sensors.reach,
                                                           .sensors = sensors.names,
                                                           .sensor_count = sensors.count});
    self->pilot_task = current->stored.id;
    self->pilot_fingerprint = with->fingerprint;
    self->pilot_area = area;
    return self->pilot != NULL;
}

/* Ends a survey that can never go on. What may pass, such as a busy station, is only an error. */
static bool consult_field(leg *self, rover *guided, surroundings *around, cairn_point position,
                          problem *error) {
    const cairn_surveyor *surveyor = &guided->guided.surveyor;
    if (self->task.kind != TASK_SURVEY || !cairn_surveyor_needs_field(surveyor, position))
        return true;
    const cairn_box area = surveyor->prospector.area;
    if (area.x_min >= area.x_max || area.y_min >= area.y_max)
        problem_set(error, PROBLEM_INVALID, "the area is outside the session's");
    else if (field_variance_share(guided->mission, around->session_name, self->task.field,
                                  guided->is.id, &around->field.share, &around->field.frame, error))
        return true;
    if (error->kind != PROBLEM_INVALID && error->kind != PROBLEM_TOO_LARGE)
        return false;
    leg_end(self, TASK_FAILED, self->t, error->detail);
    return true;
}

static bool advise(leg *self, piloting *crew, const surroundings *around,
                   const cairn_situation *now, problem *error) {
    self->guidance = malloc(sizeof *self->guidance);
    if (!self->guidance)
        return problem_out_of_memory(error);
    const cairn_status status =
        self->task.kind == TASK_SURVEY
            ? cairn_surveyor_step(&crew->surveyor, crew->pilot, &around->field, now, self->guidance)
            : cairn_pilot_step(crew->pilot, now, self->guidance);
    if (status != CAIRN_OK)
        return problem_out_of_memory(error);
    if (self->guidance->outcome != CAIRN_UNDER_WAY)
        leg_end(self, self->guidance->outcome == CAIRN_DONE ? TASK_DONE : TASK_FAILED, self->t,
                self->guidance->reason);
    return true;
}

static bool step_pilot(leg *self, piloting *crew, const surroundings *around,
                       const estimates *latest, const settings *with, problem *error) {
    const forward_sensors sensors = piloting_sensors(&with->rover);
    cairn_echo echoes[CAIRN_NAVIGATION_SENSORS];
    for (size_t i = 0; i < sensors.count; i++)
        echoes[i] =
            occupancy_echo(latest->states[ESTIMATOR_OCCUPANCY], sensors.indices[i], latest->at.t);
    session_atlas maps;
    const cairn_situation now = {latest->at.t,
                                 estimates_pose(latest),
                                 &maps.atlas,
                                 echoes,
                                 BUFFER_ITEMS(const cairn_neighbour, &around->neighbours),
                                 BUFFER_COUNT(cairn_neighbour, &around->neighbours)};
    const bool stepped = session_atlas_gather(&maps, &around->maps, CAIRN_SONAR_REGIONS, error) &&
                         session_atlas_add_sonar(&maps, &around->maps, SONAR_SLACK, error) &&
                         advise(self, crew, around, &now, error);
    session_atlas_release(&maps);
    return stepped;
}

static bool plan(leg *self, rover *guided, estimates *latest, const settings *with,
                 problem *error) {
    surroundings around = {0};
    self->t = latest->at.t;
    const bool planned =
        look_around(&around, guided, latest, error) &&
        (ensure_pilot(&guided->guided, &self->task, with, around.maps.described.area) ||
         problem_out_of_memory(error)) &&
        consult_field(self, guided, &around, cairn_position(estimates_pose(latest)), error) &&
        (self->ended || step_pilot(self, &guided->guided, &around, latest, with, error));
    release_surroundings(&around);
    return planned;
}

static bool store_end(database *db, void *context, problem *error) {
    (void)error;
    tasks_end(db, context);
    return true;
}

bool piloting_guide(leg *self, rover *guided, estimates *latest, const settings *with, bool at_end,
                    problem *error) {
    if (at_end && task_needs_pilot(&self->task) && !plan(self, guided, latest, with, error))
        return false;
    if (!task_needs_pilot(&self->task))
        dismiss_pilot(&guided->guided);
    return true;
}

bool leg_store_end(leg *self, store *storage, problem *error) {
    return !self->ended || store_write(storage, store_end, &self->task.stored, error);
}

void piloting_show_task(piloting *self, const task *current) {
    const stored_task *known = &self->task.stored;
    if (current->stored.id < known->id ||
        (current->stored.id == known->id && current->stored.status == TASK_RUNNING))
        return;
    self->task = *current;
    free(self->shown);
    self->shown = NULL;
}

void piloting_show(piloting *self, leg *done) {
    piloting_show_task(self, &done->task);
    if (!done->guidance || done->task.stored.id != self->task.stored.id ||
        !task_is_running(&self->task))
        return;
    free(self->shown);
    self->shown = done->guidance;
    self->shown_t = done->t;
    done->guidance = NULL;
}

void piloting_report(const piloting *self, cairn_time t, json_t *state) {
    cairn_twist advice = {0, 0, 0};
    cairn_time expires = t + ADVICE_LIFE;
    if (self->shown) {
        const cairn_time life = cairn_time_from_seconds(ADVICE_PERIODS * self->shown->period);
        const cairn_time until = self->shown_t + cairn_time_later(life, ADVICE_LIFE);
        /* Guidance that has fallen behind the records is no longer safe to follow. */
        if (until > t) {
            advice = self->shown->advice;
            expires = until;
        }
    }
    json_object_update_new(
        state, json_pack("{s:o, s:{s:f, s:f, s:o}}", "task", task_json(&self->task, self->shown),
                         "advice", "v", advice.v, "w", advice.w, "expires", json_time(expires)));
}

void piloting_release(piloting *self) {
    dismiss_pilot(self);
    free(self->shown);
}
