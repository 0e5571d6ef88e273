#include "server/simulator/vehicle.h"

#include <math.h>

#include "server/simulator/echo.h"
#include "server/simulator/sightings.h"

#define SCANNER_NAME "lidar"
#define LANDMARKS_NAME "beacons"
#define SONAR_NAME "sonar%02d"
#define CORNER_REACHED 0.5 /* m */
#define STEERING_GAIN 1.5  /* rad/s for each radian off course */
#define FIX_HEADING_SIGMA 0.004
#define BATTERY_PER_METRE 1e-4
#define RANGER_RAYS 5

/* The drive motor: amperes, and degrees Celsius. */
#define DRIVING_CURRENT 1.0
#define STALL_CURRENT 4.0
#define AMBIENT 15.0
#define DEGREES_PER_AMPERE 20.0
#define WARMING_TIME 30.0 /* s */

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
                     .motor_temperature = AMBIENT + DEGREES_PER_AMPERE * DRIVING_CURRENT};
}

static cairn_pose sonar_mount(const rover_model *model, int index) {
    const double theta = cairn_angle_wrap(2 * CAIRN_PI * index / model->sonar.count);
    return (cairn_pose){model->radius * cos(theta), model->radius * sin(theta), theta};
}

static void describe_sonars(const rover_model *model, json_t *sensors) {
    const sonar_model *ring = &model->sonar;
    for (int i = 0; i < ring->count; i++) {
        const cairn_pose mount = sonar_mount(model, i);
        char name[NAME_SIZE];
        text_format(name, sizeof name, SONAR_NAME, i);
        json_object_set_new(sensors, name,
                            json_pack("{s:s, s:f, s:f, s:f, s:f, s:f, s:f}", "kind", "sonar", "x",
                                      mount.x, "y", mount.y, "theta", mount.theta, "beam",
                                      ring->beam, "min", ring->min, "max", ring->max));
    }
}

static json_t *sensors_json(const rover_model *model) {
    json_t *sensors = json_object();
    if (model->scanner.beams > 0)
        json_object_set_new(sensors, SCANNER_NAME,
                            json_pack("{s:s, s:f, s:f}", "kind", "scanner", "beam",
                                      model->scanner.field_of_view, "max", model->scanner.max));
    for (const ranger_model *ranger = model->rangers; ranger < model->rangers + model->ranger_count;
         ranger++)
        json_object_set_new(sensors, ranger->name,
                            json_pack("{s:s, s:f, s:f, s:f}", "kind", "infrared", "theta",
                                      ranger->theta, "beam", ranger->beam, "max", ranger->max));
    describe_sonars(model, sensors);
    const landmark_model *sight = &model->landmarks;
    if (sight->max > 0)
        json_object_set_new(sensors, LANDMARKS_NAME,
                            json_pack("{s:s, s:f, s:f, s:f, s:f}", "kind", "landmarks", "beam",
                                      sight->beam, "max", sight->max, "sigma_range",
                                      sight->sigma_range, "sigma_bearing", sight->sigma_bearing));
    return sensors;
}

/* Without fixes, only its start puts its track in the others' frame, and no bias can be learned. */
static void describe_reckoning(cairn_pose start, json_t *description) {
    json_object_set_new(
        description, "start",
        json_pack("{s:f, s:f, s:f}", "x", start.x, "y", start.y, "theta", start.theta));
    json_object_set_new(json_object_get(description, "odometry_noise"), "bias", json_integer(0));
}

json_t *vehicle_description(const vehicle *self) {
    const rover_model *model = self->model;
    json_t *description =
        json_pack("{s:f, s:f, s:f, s:f, s:{s:f, s:f, s:f}, s:o}", "radius", model->radius,
                  "max_speed", model->speed, "max_turn_rate", model->turn_rate, "min_turn_radius",
                  model->turn_radius, "odometry_noise", "position", 0.01, "heading", 0.005, "turn",
                  0.005, "sensors", sensors_json(model));
    if (!model->fixes)
        describe_reckoning(self->pose, description);
    if (model->odometry_noise)
        json_object_update(json_object_get(description, "odometry_noise"), model->odometry_noise);
    if (*model->teaches)
        json_object_set_new(description, "silent_after", json_integer(0));
    return description;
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

static cairn_point place_of(const vehicle *self) {
    return (cairn_point){self->pose.x, self->pose.y};
}

static bool has_clear_way(const vehicle *self, cairn_point to) {
    const cairn_pose facing = {self->pose.x, self->pose.y, cairn_bearing(place_of(self), to)};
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
    const patch *under = scenario_patch_at(self->world, place_of(self));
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
    const patch *under = scenario_patch_at(self->world, place_of(self));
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
    const patch *under = scenario_patch_at(self->world, place_of(self));
    self->seconds_in_patch = under ? self->seconds_in_patch + seconds : 0;
    self->pulls_had = under ? self->pulls_had : 0;
    const bool is_free = !under || self->pulls_had > under->resists ||
                         (under->holds > 0 && self->seconds_in_patch > under->holds);
    return is_free ? 1 : under->grip;
}

/* Sensors report to a fixed precision, here a tenth of a millimetre or milliradian. */
static double reported(double value) {
    return round(value * 1e4) / 1e4;
}

static double sensed(vehicle *self, double truth, double sigma) {
    return reported(cairn_random_normal(&self->noise, truth, sigma));
}

static void report_fix(vehicle *self, double seconds, record *out) {
    self->seconds_since_fix += seconds;
    if (!self->model->fixes || self->seconds_since_fix < self->model->fix_interval - seconds / 2)
        return;
    self->seconds_since_fix = 0;
    const double sigma = self->model->fix_sigma, sigma_theta = sigma > 0 ? FIX_HEADING_SIGMA : 0;
    record_set(out, POSE_X, sensed(self, self->pose.x, sigma));
    record_set(out, POSE_Y, sensed(self, self->pose.y, sigma));
    record_set(out, POSE_THETA, sensed(self, self->pose.theta, sigma_theta));
    record_set(out, POSE_SIGMA, sigma);
    record_set(out, POSE_SIGMA_THETA, sigma_theta);
}

static bool report_scan(vehicle *self, record *out, problem *error) {
    const scanner_model *scanner = &self->model->scanner;
    if (scanner->beams == 0)
        return true;
    if (!record_add_entry(out, MEMBER_SCANS, span_of(SCANNER_NAME), error))
        return false;
    const double start = -scanner->field_of_view / 2,
                 step = scanner->field_of_view / (scanner->beams - 1);
    record_add_number(out, start);
    record_add_number(out, step);
    for (int beam = 0; beam < scanner->beams; beam++) {
        const cairn_pose ray = {self->pose.x, self->pose.y, self->pose.theta + start + beam * step};
        const double range = scenery_cast(self->around, ray).distance;
        record_add_number(out,
                          range < scanner->max ? sensed(self, range, scanner->sigma) : INFINITY);
    }
    return true;
}

static bool report_number(record *out, record_member member, const char *name, double value,
                          problem *error) {
    if (!record_add_entry(out, member, span_of(name), error))
        return false;
    record_add_number(out, value);
    return true;
}

static bool report_ranges(vehicle *self, record *out, problem *error) {
    for (size_t i = 0; i < self->model->ranger_count; i++) {
        const ranger_model *ranger = &self->model->rangers[i];
        double range = INFINITY;
        for (int ray = 0; ray < RANGER_RAYS; ray++) {
            const double angle = ranger->theta + ranger->beam * (ray / (RANGER_RAYS - 1.0) - 0.5);
            const cairn_pose from = cairn_pose_compose(self->pose, (cairn_pose){0, 0, angle});
            range = fmin(range, scenery_cast(self->around, from).distance);
        }
        if (!report_number(out, MEMBER_RANGES, ranger->name,
                           range < ranger->max ? sensed(self, range, ranger->sigma) : INFINITY,
                           error))
            return false;
    }
    return true;
}

static bool report_sonars(vehicle *self, record *out, problem *error) {
    const sonar_model *ring = &self->model->sonar;
    for (int i = 0; i < ring->count; i++) {
        const cairn_pose sensor = cairn_pose_compose(self->pose, sonar_mount(self->model, i));
        const double range =
            echo_range(self->around, self->world->critical_angle, sensor, ring->beam);
        const double heard =
            range < ring->max ? fmax(sensed(self, range, ring->sigma), ring->min) : INFINITY;
        char name[NAME_SIZE];
        text_format(name, sizeof name, SONAR_NAME, i);
        if (!report_number(out, MEMBER_RANGES, name, heard, error))
            return false;
    }
    return true;
}

static bool report_landmarks(vehicle *self, record *out, problem *error) {
    if (self->model->landmarks.max == 0)
        return true;
    if (!record_add_entry(out, MEMBER_LANDMARKS, span_of(LANDMARKS_NAME), error))
        return false;
    sightings view;
    sightings_take(self->around, &self->model->landmarks, self->pose, &self->noise, &view);
    for (size_t i = 0; i < view.count; i++) {
        record_add_number(out, reported(view.seen[i].range));
        record_add_number(out, reported(view.seen[i].bearing));
    }
    return true;
}

static bool report_fields(vehicle *self, record *out, problem *error) {
    for (size_t i = 0; i < self->model->probe_count; i++) {
        const probe_model *probe = &self->model->probes[i];
        const double truth =
            wave_field_at(scenario_field(self->world, probe->name), place_of(self));
        if (!report_number(out, MEMBER_FIELDS, probe->name, sensed(self, truth, probe->sigma),
                           error))
            return false;
    }
    return true;
}

static bool report_housekeeping(vehicle *self, cairn_twist wheels, double share, record *out,
                                problem *error) {
    const double seconds = 1 / self->world->rate, effort = fabs(wheels.v) / self->model->speed;
    const double current = effort * (STALL_CURRENT + share * (DRIVING_CURRENT - STALL_CURRENT));
    self->battery *= 1 - BATTERY_PER_METRE * fabs(wheels.v) * seconds;
    self->motor_temperature +=
        (AMBIENT + DEGREES_PER_AMPERE * current - self->motor_temperature) * seconds / WARMING_TIME;
    return report_number(out, MEMBER_VALUES, "battery", sensed(self, self->battery, 0), error) &&
           report_number(out, MEMBER_VALUES, "motor_current", sensed(self, current, 0.03), error) &&
           report_number(out, MEMBER_VALUES, "motor_temperature",
                         sensed(self, self->motor_temperature, 0), error);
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
    const cairn_twist wheels = motion.wheels, actual = over_ground(motion);
    const double bias = self->model->heading_bias;
    record_clear(out);
    out->t = t;
    record_set(out, WHEEL_V, sensed(self, wheels.v, self->model->wheel_sigma));
    record_set(out, WHEEL_W, sensed(self, wheels.w + bias * wheels.v, self->model->wheel_sigma));
    record_set(out, MEASURED_V, sensed(self, actual.v, self->model->measured_sigma));
    record_set(out, MEASURED_W,
               sensed(self, actual.w + bias * actual.v, self->model->measured_sigma));
    report_fix(self, 1 / self->world->rate, out);
    return report_scan(self, out, error) && report_ranges(self, out, error) &&
           report_sonars(self, out, error) && report_landmarks(self, out, error) &&
           report_fields(self, out, error) &&
           report_housekeeping(self, wheels, motion.grip, out, error) && record_finish(out, error);
}
