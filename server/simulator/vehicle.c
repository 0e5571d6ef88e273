#include "server/simulator/vehicle.h"

#include <math.h>

#define SCANNER_NAME "lidar"
#define CORNER_REACHED 0.5 /* m */
#define STEERING_GAIN 1.5  /* rad/s for each radian off course */
#define FIX_HEADING_SIGMA 0.004
#define BATTERY_PER_METRE 1e-4

vehicle vehicle_start(const scenario *world, size_t index, uint64_t seed) {
    const rover_model *model = &world->rovers[index];
    const cairn_point first = model->route.corners[0], second = model->route.corners[1];
    return (vehicle){.world = world,
                     .model = model,
                     .noise = cairn_random_seeded(seed * FLEET_LIMIT + index),
                     .pose = {first.x, first.y, atan2(second.y - first.y, second.x - first.x)},
                     .next_corner = 1,
                     .seconds_since_fix = INFINITY,
                     .battery = 1};
}

json_t *vehicle_description(const vehicle *self) {
    const rover_model *model = self->model;
    json_t *sensors =
        model->scanner.beams
            ? json_pack("{s:{s:s, s:f, s:f}}", SCANNER_NAME, "kind", "scanner", "beam",
                        model->scanner.field_of_view, "max", model->scanner.max)
            : json_object();
    return json_pack("{s:f, s:f, s:{s:f, s:f, s:f}, s:o}", "max_speed", model->speed,
                     "max_turn_rate", model->turn_rate, "odometry_noise", "position", 0.01,
                     "heading", 0.005, "turn", 0.005, "sensors", sensors);
}

static cairn_twist steer(vehicle *self) {
    const polyline *route = &self->model->route;
    const cairn_point corner = route->corners[self->next_corner];
    const cairn_pose to_go = cairn_pose_between(self->pose, (cairn_pose){corner.x, corner.y, 0});
    if (hypot(to_go.x, to_go.y) < CORNER_REACHED)
        self->next_corner = (self->next_corner + 1) % route->count;
    const double off_course = atan2(to_go.y, to_go.x), limit = self->model->turn_rate;
    return (cairn_twist){self->model->speed * fmax(0, cos(off_course)), 0,
                         cairn_clamp(STEERING_GAIN * off_course, -limit, limit)};
}

static double grip(vehicle *self, double seconds) {
    const patch *under = scenario_patch_at(self->world, (cairn_point){self->pose.x, self->pose.y});
    self->seconds_in_patch = under ? self->seconds_in_patch + seconds : 0;
    return !under || (under->holds > 0 && self->seconds_in_patch > under->holds) ? 1 : under->grip;
}

/* Sensors report to a fixed precision, here a tenth of a millimetre or milliradian. */
static double sensed(vehicle *self, double truth, double sigma) {
    return round(cairn_random_normal(&self->noise, truth, sigma) * 1e4) / 1e4;
}

static void report_fix(vehicle *self, double seconds, record *out) {
    self->seconds_since_fix += seconds;
    if (self->seconds_since_fix < self->model->fix_interval - seconds / 2)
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
        const double range = scenario_cast(self->world, ray);
        record_add_number(out,
                          range < scanner->max ? sensed(self, range, scanner->sigma) : INFINITY);
    }
    return true;
}

bool vehicle_step(vehicle *self, cairn_time t, record *out, problem *error) {
    const double seconds = 1 / self->world->rate, share = grip(self, seconds);
    const cairn_twist wheels = steer(self), actual = {share * wheels.v, 0, share * wheels.w};
    self->pose = cairn_pose_compose(self->pose, cairn_twist_integrate(actual, seconds));
    self->battery *= 1 - BATTERY_PER_METRE * wheels.v * seconds;

    record_clear(out);
    out->t = t;
    record_set(out, WHEEL_V, sensed(self, wheels.v, self->model->wheel_sigma));
    record_set(out, WHEEL_W, sensed(self, wheels.w, self->model->wheel_sigma));
    record_set(out, MEASURED_V, sensed(self, actual.v, self->model->measured_sigma));
    record_set(out, MEASURED_W, sensed(self, actual.w, self->model->measured_sigma));
    report_fix(self, seconds, out);
    if (!report_scan(self, out, error) ||
        !record_add_entry(out, MEMBER_VALUES, span_of("battery"), error))
        return false;
    record_add_number(out, sensed(self, self->battery, 0));
    return record_finish(out, error);
}
