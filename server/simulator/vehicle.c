#include "server/simulator/vehicle.h"

#include <math.h>

#include "server/simulator/instruments.h"

#define CORNER_REACHED 0.5 /* m */
#define STEERING_GAIN 1.5  /* rad/s for each radian off course */

vehicle vehicle_start(const scenario *world, size_t index, uint64_t seed) {
    const rover_model *model = &world->rovers[index];
    const cairn_point first = model->route.corners[0], second = model->route.corners[1];
    const cairn_pose on_route = {first.x, first.y, cairn_bearing(first, second)};
    return (vehicle){.world = world,
                     .around = *model->teaches ? &world->past : &world->present,
                     .model = model,
                     .noise = cairn_random_seeded(seed * FLEET_LIMIT + index),
                     .pose = model->route.count > 0 ? on_route : model->start,
                     .course = model->task ? NULL : &model->route,
                     .next_corner = 1,
                     .seconds_since_fix = INFINITY,
                     .battery = 1,
                     .motor_temperature = instruments_warm_motor()};
}

static bool says(const json_t *object, const char *member, const char *word) {
    const char *given = json_string_value(json_object_get(object, member));
    return given && strcmp(given, word) == 0;
}

/* Any task takes it off its course, but for the end of its own, which sends it back. */
static void choose_course(vehicle *self, const json_t *task) {
    const rover_model *model = self->model;
    const bool returning =
        model->way_back.count > 0 && says(task, "status", "done") &&
        json_equal(json_object_get(task, "kind"), json_object_get(model->task, "kind"));
    const polyline *course = returning ? &model->way_back : NULL;
    if (!json_object_get(task, "id") || course == self->course)
        return;
    self->course = course;
    self->next_corner = 0;
    self->arrived = false;
}

static bool has_clear_way(const vehicle *self, cairn_point to) {
    const cairn_pose facing = {self->pose.x, self->pose.y,
                               cairn_bearing(cairn_position(self->pose), to)};
    for (int side = -1; side <= 1; side++) {
        const cairn_pose ray =
            cairn_pose_compose(facing, (cairn_pose){0, side * self->model->radius, 0});
        if (scenery_cast(self->around, ray).distance < hypot(to.x - facing.x, to.y - facing.y))
            return false;
    }
    return true;
}

/* At the nearest corner that no wall hides. */
static void rejoin_course(vehicle *self) {
    double nearest = INFINITY;
    for (size_t i = 0; i < self->course->count; i++) {
        const cairn_point corner = self->course->corners[i];
        const double distance = hypot(corner.x - self->pose.x, corner.y - self->pose.y);
        if (distance < nearest && has_clear_way(self, corner)) {
            nearest = distance;
            self->next_corner = i;
        }
    }
}

/* A rover that can work itself free goes on trying. */
static bool heeds(const vehicle *self, const json_t *hold) {
    const patch *under = scenario_patch_at(self->world, cairn_position(self->pose));
    return json_is_object(hold) &&
           !(says(hold, "reason", "entrapped") && under && under->holds > 0);
}

void vehicle_hear(vehicle *self, const json_t *state) {
    const json_t *advice = json_object_get(state, "advice"), *task = json_object_get(state, "task");
    const bool rescuing = says(task, "kind", "rescue");
    if (self->rescuing && !rescuing && self->course)
        rejoin_course(self);
    if (!rescuing)
        choose_course(self, task);
    self->rescuing = rescuing;
    self->held = heeds(self, json_object_get(state, "hold"));
    self->advice = (cairn_twist){json_number_value(json_object_get(advice, "v")), 0,
                                 json_number_value(json_object_get(advice, "w"))};
    self->advice_expires =
        cairn_time_from_seconds(json_number_value(json_object_get(advice, "expires")));
}

bool vehicle_pull(vehicle *self) {
    const patch *under = scenario_patch_at(self->world, cairn_position(self->pose));
    return !under || ++self->pulls_had > under->resists;
}

bool vehicle_is_back(const vehicle *self) {
    return self->arrived && self->course == &self->model->way_back;
}

static cairn_twist within_limits(const rover_model *model, cairn_twist wanted) {
    const double v = cairn_clamp(wanted.v, -model->speed, model->speed);
    const double limit = model->turn_radius > 0
                             ? fmin(model->turn_rate, fabs(v) / model->turn_radius)
                             : model->turn_rate;
    return (cairn_twist){v, 0, cairn_clamp(wanted.w, -limit, limit)};
}

static cairn_twist steer(vehicle *self) {
    const cairn_point corner = self->course->corners[self->next_corner];
    const cairn_pose to_go = cairn_pose_between(self->pose, (cairn_pose){corner.x, corner.y, 0});
    /* A car turns early, or it would overshoot the corner and might circle it for ever. */
    if (hypot(to_go.x, to_go.y) < fmax(CORNER_REACHED, self->model->turn_radius)) {
        self->next_corner = (self->next_corner + 1) % self->course->count;
        self->arrived |= self->next_corner == 0;
    }
    const double off_course = atan2(to_go.y, to_go.x);
    const double pace = self->model->turn_radius > 0 ? 1 : fmax(0, cos(off_course));
    return (cairn_twist){self->model->speed * pace, 0, STEERING_GAIN * off_course};
}

static cairn_twist wheels_at(vehicle *self, cairn_time t) {
    const cairn_twist still = {0, 0, 0};
    if (self->held || *self->pulling.command)
        return still;
    const cairn_twist advised = t <= self->advice_expires ? self->advice : still;
    const bool steering = self->course && !self->rescuing && !vehicle_is_back(self);
    return within_limits(self->model, steering ? steer(self) : advised);
}

static double grip(vehicle *self, double seconds) {
    const patch *under = scenario_patch_at(self->world, cairn_position(self->pose));
    self->seconds_in_patch = under ? self->seconds_in_patch + seconds : 0;
    self->pulls_had = under ? self->pulls_had : 0;
    const bool is_free = !under || self->pulls_had > under->resists ||
                         (under->holds > 0 && self->seconds_in_patch > under->holds);
    return is_free ? 1 : under->grip;
}

static cairn_twist over_ground(vehicle_motion motion) {
    return (cairn_twist){motion.grip * motion.wheels.v, 0, motion.grip * motion.wheels.w};
}

vehicle_motion vehicle_drive(vehicle *self, cairn_time t) {
    const double seconds = 1 / self->world->rate, share = grip(self, seconds);
    const vehicle_motion motion = {wheels_at(self, t), share};
    self->pose =
        cairn_pose_compose(self->pose, cairn_twist_integrate(over_ground(motion), seconds));
    return motion;
}

bool vehicle_step(vehicle *self, cairn_time t, record *out, problem *error) {
    const vehicle_motion motion = vehicle_drive(self, t);
    record_clear(out);
    out->t = t;
    return instruments_report(self, motion, over_ground(motion), out, error);
}
