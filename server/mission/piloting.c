#include "server/mission/piloting.h"

#include <stdlib.h>

#include "core/guidance/approach.h"
#include "server/mission/estimators/occupancy.h"
#include "server/mission/fields/field_layers.h"
#include "server/mission/registry.h"
#include "server/mission/surroundings.h"

/* A rescuer makes for a new place once the stuck rover seems to be this far from the old one. */
#define TARGET_SLACK 0.2 /* m */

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

static void watch(leg *self, const estimates *latest, const settings *with) {
    if (self->task.kind != TASK_GOTO || !task_is_running(&self->task) ||
        latest->at.t < self->task.stored.from || sortie_stands(&self->sent, &self->task))
        return;
    const cairn_errand errand = task_errand(&self->task, (cairn_box){0});
    if (cairn_errand_is_done(&errand, with->rover.radius, cairn_position(estimates_pose(latest))))
        leg_end(self, TASK_DONE, latest->at.t, NULL);
}

/* All that one piece of advice is made from. */
typedef struct {
    leg *leg;
    rover *guided;
    const settings *with;
    surroundings around;
    cairn_echo echoes[CAIRN_NAVIGATION_SENSORS];
    cairn_situation now;
} briefing;

static bool brief(briefing *self, estimates *latest, problem *error) {
    const forward_sensors sensors = piloting_sensors(&self->with->rover);
    for (size_t i = 0; i < sensors.count; i++)
        self->echoes[i] =
            occupancy_echo(latest->states[ESTIMATOR_OCCUPANCY], sensors.indices[i], latest->at.t);
    if (!surroundings_take(&self->around, self->guided, latest, error) ||
        !surroundings_chart(&self->around, error))
        return false;
    self->now = (cairn_situation){latest->at.t,
                                  estimates_pose(latest),
                                  &self->around.ground.atlas,
                                  self->echoes,
                                  BUFFER_ITEMS(const cairn_neighbour, &self->around.neighbours),
                                  BUFFER_COUNT(cairn_neighbour, &self->around.neighbours),
                                  hazards_in(&self->leg->hazards)};
    self->leg->t = latest->at.t;
    self->leg->guidance = calloc(1, sizeof *self->leg->guidance);
    return self->leg->guidance || problem_out_of_memory(error);
}

static bool same_box(cairn_box a, cairn_box b) {
    return a.x_min == b.x_min && a.y_min == b.y_min && a.x_max == b.x_max && a.y_max == b.y_max;
}

static void dismiss(hired_pilot *self) {
    cairn_pilot_destroy(self->pilot);
    self->pilot = NULL;
}

static bool still_serves(const hired_pilot *self, uint64_t errand, const briefing *given) {
    return self->pilot && self->errand == errand && self->fingerprint == given->with->fingerprint &&
           same_box(self->area, given->around.maps.described.area);
}

static bool hire(hired_pilot *self, uint64_t id, const cairn_errand *errand, const briefing *given,
                 problem *error) {
    const rover_description *described = &given->with->rover;
    const forward_sensors sensors = piloting_sensors(described);
    dismiss(self);
    *self = (hired_pilot){
        cairn_pilot_create(&(cairn_pilot_config){.vehicle = rover_vehicle(described),
                                                 .errand = *errand,
                                                 .resolution = given->with->resolution,
                                                 .reach = sensors.reach,
                                                 .sensors = sensors.names,
                                                 .sensor_count = sensors.count}),
        id, given->with->fingerprint, given->around.maps.described.area};
    return self->pilot || problem_out_of_memory(error);
}

/* How it ends is for the rescue desk to act on, so that stays in the guidance. */
static bool advise_sortie(briefing *self, piloting *crew, problem *error) {
    const sortie *sent = &self->leg->sent;
    const cairn_errand errand = cairn_approach_errand(sent->stuck, self->with->rover.radius,
                                                      self->around.maps.described.area);
    if (!still_serves(&crew->for_sortie, sent->serial, self)) {
        crew->sortie_goal = errand.goal;
        if (!hire(&crew->for_sortie, sent->serial, &errand, self, error))
            return false;
    } else if (cairn_distance(crew->sortie_goal, errand.goal) > TARGET_SLACK) {
        crew->sortie_goal = errand.goal;
        cairn_pilot_redirect(crew->for_sortie.pilot, &errand);
    }
    return cairn_pilot_step(crew->for_sortie.pilot, &self->now, self->leg->guidance) == CAIRN_OK ||
           problem_out_of_memory(error);
}

/* Ends a survey that can never go on. What may pass, such as a busy station, is only an error. */
static bool consult_field(briefing *self, const cairn_surveyor *surveyor, cairn_uncertainty *field,
                          problem *error) {
    const cairn_box area = surveyor->prospector.area;
    if (area.x_min >= area.x_max || area.y_min >= area.y_max)
        problem_set(error, PROBLEM_INVALID, "the area is outside the session's");
    else if (field_variance_share(self->guided->mission, self->around.session_name,
                                  self->leg->task.field, self->guided->is.id, &field->share,
                                  &field->frame, error))
        return true;
    if (error->kind != PROBLEM_INVALID && error->kind != PROBLEM_TOO_LARGE)
        return false;
    leg_end(self->leg, TASK_FAILED, self->now.t, error->detail);
    return true;
}

static bool step_survey(briefing *self, piloting *crew, problem *error) {
    cairn_uncertainty field = {0};
    const bool stepped =
        (!cairn_surveyor_needs_field(&crew->surveyor, cairn_position(self->now.pose)) ||
         consult_field(self, &crew->surveyor, &field, error)) &&
        (self->leg->ended ||
         cairn_surveyor_step(&crew->surveyor, crew->for_task.pilot, &field, &self->now,
                             self->leg->guidance) == CAIRN_OK ||
         problem_out_of_memory(error));
    cairn_raster_release(&field.share);
    return stepped;
}

static bool advise_task(briefing *self, piloting *crew, problem *error) {
    const task *own = &self->leg->task;
    cairn_guidance *out = self->leg->guidance;
    if (!still_serves(&crew->for_task, (uint64_t)own->stored.id, self)) {
        const cairn_errand errand = task_errand(own, self->around.maps.described.area);
        cairn_surveyor_release(&crew->surveyor);
        crew->surveyor =
            (cairn_surveyor){.prospector = {errand.area, own->until, self->with->rover.radius}};
        if (!hire(&crew->for_task, (uint64_t)own->stored.id, &errand, self, error))
            return false;
    }
    const bool stepped = own->kind == TASK_SURVEY ? step_survey(self, crew, error)
                                                  : cairn_pilot_step(crew->for_task.pilot,
                                                                     &self->now, out) == CAIRN_OK ||
                                                        problem_out_of_memory(error);
    if (stepped && out->outcome != CAIRN_UNDER_WAY)
        leg_end(self->leg, out->outcome == CAIRN_DONE ? TASK_DONE : TASK_FAILED, self->now.t,
                out->reason);
    return stepped;
}

static void keep_waiting(const hired_pilot *self, cairn_time t) {
    if (self->pilot)
        cairn_pilot_pause(self->pilot, t);
}

static bool advise(leg *self, rover *guided, estimates *latest, const settings *with,
                   problem *error) {
    piloting *crew = &guided->crew;
    const bool held = leg_is_held(self, latest), sent = sortie_stands(&self->sent, &self->task);
    const bool approaching =
        sent && self->sent.phase == RESCUE_APPROACHING && self->sent.has_target;
    const bool working = !sent && task_needs_pilot(&self->task);
    if (!sent)
        dismiss(&crew->for_sortie);
    if (!task_needs_pilot(&self->task)) {
        dismiss(&crew->for_task);
        cairn_surveyor_release(&crew->surveyor);
    }
    if (held || sent)
        keep_waiting(&crew->for_task, latest->at.t);
    if (held)
        keep_waiting(&crew->for_sortie, latest->at.t);
    if (held || !(approaching || working))
        return true;
    briefing given = {.leg = self, .guided = guided, .with = with};
    const bool advised = brief(&given, latest, error) &&
                         (approaching ? advise_sortie : advise_task)(&given, crew, error);
    surroundings_release(&given.around);
    return advised;
}

const struct lane_guide piloting_guide = {watch, advise};

void piloting_release(piloting *self) {
    dismiss(&self->for_task);
    dismiss(&self->for_sortie);
    cairn_surveyor_release(&self->surveyor);
}
