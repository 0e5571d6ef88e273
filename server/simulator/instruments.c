#include "server/simulator/instruments.h"

#include <math.h>

#include "server/simulator/echo.h"
#include "server/simulator/sightings.h"

#define SCANNER_NAME "lidar"
#define LANDMARKS_NAME "beacons"
#define SONAR_NAME "sonar%02d"
#define FIX_HEADING_SIGMA 0.004
#define BATTERY_PER_METRE 1e-4
#define RANGER_RAYS 5

/* The drive motor: amperes, and degrees Celsius. */
#define DRIVING_CURRENT 1.0
#define STALL_CURRENT 4.0
#define AMBIENT 15.0
#define DEGREES_PER_AMPERE 20.0
#define WARMING_TIME 30.0 /* s */

double instruments_warm_motor(void) {
    return AMBIENT + DEGREES_PER_AMPERE * DRIVING_CURRENT;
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

json_t *instruments_describe(const vehicle *self) {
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
            wave_field_at(scenario_field(self->world, probe->name), cairn_position(self->pose));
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

bool instruments_report(vehicle *self, vehicle_motion motion, cairn_twist actual, record *out,
                        problem *error) {
    const cairn_twist wheels = motion.wheels;
    const double bias = self->model->heading_bias;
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
