#include "server/base/schema.h"
#include "server/formats/log_reader.h"
#include "server/mission/description.h"

#define ANGLES .low = -1e6, .high = 1e6
#define FROM_ZERO .low = 0, .high = 1e4
#define MOUNTS .low = -SENSOR_MOUNT_LIMIT, .high = SENSOR_MOUNT_LIMIT
#define SHARE .low = 0, .high = 1
#define POSITIVE .low = 1e-6, .high = 1e4

static const char *const sensor_kinds[] = {"scanner", "sonar", "infrared", "landmarks", NULL};
const char *const mobility_model_names[] = {"robust", "published", NULL};

#define COEFFICIENT(which)                                                                         \
    { SCHEMA_FIELD(cairn_infrared_calibration, which, SCHEMA_NUMBER), .low = -1e9, .high = 1e9 }

static const schema_member calibration_members[] = {
    COEFFICIENT(a), COEFFICIENT(b), COEFFICIENT(c), {0}};

static const schema_member sensor_members[] = {
    {SCHEMA_FIELD(sensor_description, kind, SCHEMA_CHOICE), .choices = sensor_kinds},
    {SCHEMA_NESTED(sensor_description, "x", mount.x, SCHEMA_NUMBER), MOUNTS},
    {SCHEMA_NESTED(sensor_description, "y", mount.y, SCHEMA_NUMBER), MOUNTS},
    {SCHEMA_NESTED(sensor_description, "theta", mount.theta, SCHEMA_NUMBER), ANGLES},
    {SCHEMA_FIELD(sensor_description, beam, SCHEMA_NUMBER), .low = 0, .high = SENSOR_BEAM_LIMIT},
    {SCHEMA_FIELD(sensor_description, min, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_FIELD(sensor_description, max, SCHEMA_NUMBER), .low = 1e-6, .high = SENSOR_REACH_LIMIT},
    {SCHEMA_FIELD(sensor_description, sigma_range, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_FIELD(sensor_description, sigma_bearing, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_FIELD(sensor_description, calibration, SCHEMA_OBJECT), .members = calibration_members},
    {0}};

sensor_description sensor_defaults(sensor_kind kind) {
    static const struct {
        double beam, max;
    } usual[] = {[SENSOR_SCANNER] = {2 * CAIRN_PI, 30},
                 [SENSOR_SONAR] = {0.44, 5},
                 [SENSOR_INFRARED] = {0.1, 2},
                 [SENSOR_LANDMARKS] = {2 * CAIRN_PI, 30}};
    return (sensor_description){.kind = kind,
                                .beam = usual[kind].beam,
                                .max = usual[kind].max,
                                .sigma_range = 0.1,
                                .sigma_bearing = 0.01,
                                .calibration = cairn_infrared_calibration_of_paper()};
}

static bool read_sensor(const json_t *value, const char *path, void *target, problem *error) {
    sensor_description *sensor = target;
    const int kind = text_choice(sensor_kinds, json_string_value(json_object_get(value, "kind")));
    *sensor = sensor_defaults(kind < 0 ? SENSOR_SCANNER : (sensor_kind)kind);
    sensor->calibrated = schema_has(value, "calibration");
    if (sensor->calibrated && sensor->kind != SENSOR_INFRARED)
        return problem_in_member(error, path, "calibration", "is only for the kind \"infrared\"");
    return schema_read(sensor_members, value, path, sensor, error) &&
           (sensor->min <= sensor->max ||
            problem_in_member(error, path, "min", "must not be above \"max\", %g", sensor->max));
}

static bool read_sensors(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_sensor, sizeof(sensor_description), SENSOR_LIMIT, true};
    rover_description *rover = target;
    return schema_read_list(&list, value, path, rover->sensors, &rover->sensor_count, error);
}

static const schema_member pose_members[] = {
    {SCHEMA_FIELD(cairn_pose, x, SCHEMA_NUMBER), SCHEMA_COORDINATES},
    {SCHEMA_FIELD(cairn_pose, y, SCHEMA_NUMBER), SCHEMA_COORDINATES},
    {SCHEMA_FIELD(cairn_pose, theta, SCHEMA_NUMBER), ANGLES},
    {0}};

static const schema_member noise_members[] = {
    {SCHEMA_FIELD(cairn_odometry_noise, position, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_FIELD(cairn_odometry_noise, heading, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_FIELD(cairn_odometry_noise, turn, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_FIELD(cairn_odometry_noise, bias, SCHEMA_NUMBER), FROM_ZERO},
    {0}};

static const schema_member gaussian_members[] = {
    {SCHEMA_FIELD(cairn_gaussian, mean, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_FIELD(cairn_gaussian, variance, SCHEMA_NUMBER), .low = 1e-12, .high = 1e4},
    {0}};

#define GAUSSIAN(which)                                                                            \
    {                                                                                              \
        SCHEMA_NESTED(cairn_mobility_config, #which, published.which, SCHEMA_OBJECT),              \
            .members = gaussian_members                                                            \
    }

static const schema_member mobility_members[] = {
    {SCHEMA_FIELD(cairn_mobility_config, model, SCHEMA_CHOICE), .choices = mobility_model_names},
    {SCHEMA_NESTED(cairn_mobility_config, "stuck_ratio", robust.stuck_ratio, SCHEMA_NUMBER), SHARE},
    {SCHEMA_NESTED(cairn_mobility_config, "slip_ratio", robust.slip_ratio, SCHEMA_NUMBER), SHARE},
    GAUSSIAN(diverged),
    GAUSSIAN(consistent),
    GAUSSIAN(moving),
    GAUSSIAN(stopped),
    {0}};

/* It is read where the network is at hand, by attachment_create. */
static bool pass_over(const json_t *value, const char *path, void *target, problem *error) {
    (void)value, (void)path, (void)target, (void)error;
    return true;
}

static const schema_member rover_members[] = {
    {SCHEMA_FIELD(rover_description, radius, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_NESTED(rover_description, "max_speed", pose.max_speed, SCHEMA_NUMBER), POSITIVE},
    {SCHEMA_FIELD(rover_description, max_turn_rate, SCHEMA_NUMBER), POSITIVE},
    {SCHEMA_FIELD(rover_description, min_turn_radius, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_NESTED(rover_description, "start", pose.start, SCHEMA_OBJECT), .members = pose_members},
    {SCHEMA_NESTED(rover_description, "dead_band", mobility.dead_band, SCHEMA_NUMBER), FROM_ZERO},
    {SCHEMA_NESTED(rover_description, "odometry_noise", pose.noise, SCHEMA_OBJECT),
     .members = noise_members},
    {SCHEMA_FIELD(rover_description, mobility, SCHEMA_OBJECT), .members = mobility_members},
    {SCHEMA_FIELD(rover_description, silent_after, SCHEMA_NUMBER), .low = 0, .high = 1e8},
    {.name = "sensors", .type = SCHEMA_CUSTOM, .read = read_sensors},
    {.name = "network", .type = SCHEMA_CUSTOM, .read = pass_over},
    {0}};

bool rover_description_read(const json_t *given, rover_description *out, problem *error) {
    *out = (rover_description){.radius = 0.3,
                               .max_turn_rate = 1,
                               .silent_after = 30,
                               .pose = cairn_pose_defaults(),
                               .mobility = cairn_mobility_defaults()};
    out->pose.has_start = schema_has(given, "start");
    const cairn_robust_model *ratios = &out->mobility.robust;
    return schema_read(rover_members, given, "", out, error) &&
           (ratios->stuck_ratio <= ratios->slip_ratio ||
            problem_in_member(error, "mobility", "stuck_ratio",
                              "must not be above \"slip_ratio\", %g", ratios->slip_ratio));
}

json_t *rover_description_show(const json_t *given, const rover_description *read) {
    return schema_with_defaults(rover_members, given, read);
}

const sensor_description *rover_sensor(const rover_description *rover, const char *name) {
    for (size_t i = 0; i < rover->sensor_count; i++)
        if (strcmp(rover->sensors[i].name, name) == 0)
            return &rover->sensors[i];
    return NULL;
}
