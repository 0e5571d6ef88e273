#include "server/formats/carmen_rig.h"

#include <math.h>

#include "server/base/decimal.h"
#include "server/base/json.h"

/* Metres. A scanner's pose that is farther from the robot's is in another frame. */
#define MOUNT_LIMIT 2.0

void carmen_rig_start(carmen_rig *self) {
    for (int i = 0; i < CARMEN_SCANNERS; i++)
        self->scanners[i].fov = CAIRN_PI;
    self->scanners[CARMEN_REAR].mount.theta = CAIRN_PI;
}

static bool is_parameter(span name, const char *before, const char *device, const char *after) {
    char whole[NAME_SIZE];
    text_format(whole, sizeof whole, "%s%s%s", before, device, after);
    return span_is(name, whole);
}

static void read_mount(carmen_scanner *scanner, const char *device, span name, double value) {
    if (is_parameter(name, "robot_", device, "_offset"))
        scanner->mount.x = value;
    else if (is_parameter(name, "robot_", device, "_side_offset"))
        scanner->mount.y = value;
    else if (is_parameter(name, "robot_", device, "_angular_offset"))
        scanner->mount.theta = value;
    else
        return;
    scanner->has_parameters = true;
}

/* Versions differ in whether it is in degrees, and in how they round half a turn. */
static double field_of_view(double written) {
    const double fov = written > 2 * CAIRN_PI + 0.01 ? written * CAIRN_PI / 180 : written;
    return fov > 0 && fabs(fov - CAIRN_PI) > 0.01 ? fov : CAIRN_PI;
}

void carmen_rig_read_parameter(carmen_rig *self, span rest) {
    static const char *const devices[][2] = {{"front_laser", "laser1"},
                                             {"rear_laser", "laser2"},
                                             {"laser3", "laser3"},
                                             {"laser4", "laser4"}};
    const span name = carmen_take_word(&rest);
    decimal number;
    if (!decimal_parse(carmen_take_word(&rest), &number) || !isfinite(number.value))
        return;
    carmen_scanner *rear = &self->scanners[CARMEN_REAR];
    read_mount(&self->scanners[CARMEN_FRONT], "frontlaser", name, number.value);
    read_mount(rear, "rearlaser", name, number.value);
    if (span_is(name, "robot_rearlaser_offset"))
        rear->mount.x = -fabs(number.value); /* It is behind, whichever sign the log uses. */
    if (span_is(name, "robot_max_sonar"))
        self->sonar_max = number.value;
    for (int i = 0; i < CARMEN_SCANNERS; i++)
        if (is_parameter(name, "laser_", devices[i][0], "_fov") ||
            is_parameter(name, "laser_", devices[i][1], "_fov"))
            self->scanners[i].fov = field_of_view(number.value);
}

/* Zero, and what a description would refuse, are left to the default. */
static void set_within(json_t *sensor, const char *name, double value, double limit) {
    if (estimate_rounded(value) != 0 && fabs(value) <= limit)
        json_object_set_new(sensor, name, json_estimate(value));
}

static json_t *describe(const carmen_rig *self, const char *kind, cairn_pose mount, double max) {
    json_t *sensor = json_pack("{s:s}", "kind", kind);
    if (self->follows_front)
        mount = cairn_pose_between(self->scanners[CARMEN_FRONT].mount, mount);
    set_within(sensor, "x", mount.x, SENSOR_MOUNT_LIMIT);
    set_within(sensor, "y", mount.y, SENSOR_MOUNT_LIMIT);
    set_within(sensor, "theta", fmod(mount.theta, 2 * CAIRN_PI), 2 * CAIRN_PI);
    set_within(sensor, "max", fmax(max, 0), SENSOR_REACH_LIMIT);
    return sensor;
}

static void describe_all(const carmen_rig *self, json_t *sensors) {
    for (int i = 0; i < CARMEN_SCANNERS; i++)
        if (self->scanners[i].max > 0)
            json_object_set_new(
                sensors, carmen_scanner_names[i],
                describe(self, "scanner", self->scanners[i].mount, self->scanners[i].max));
    for (size_t i = 0; i < self->sonar.sonar_count; i++) {
        char name[NAME_SIZE];
        json_t *sensor = describe(self, "sonar", self->sonar.sonars[i], self->sonar_max);
        set_within(sensor, "beam", fmax(self->sonar.beam, 0), SENSOR_BEAM_LIMIT);
        carmen_sonar_name(i, name);
        json_object_set_new(sensors, name, sensor);
    }
}

/* A scan's two poses show its mount, unless they are copies, or one has since been corrected. That
 * is done to the front scanner's, so there the parameters come first. */
static void note_mount(carmen_scanner *scanner, const carmen_message *scan) {
    const cairn_pose mount = cairn_pose_between(scan->odometry, scan->pose);
    const double reach = hypot(mount.x, mount.y);
    if (reach + fabs(mount.theta) > 0 && reach < MOUNT_LIMIT &&
        !(scan->scanner == CARMEN_FRONT && scanner->has_parameters))
        scanner->mount = mount;
}

static bool note_scan(carmen_rig *self, const carmen_message *scan, log_notes *notes) {
    carmen_scanner *scanner = &self->scanners[scan->scanner];
    const bool leads = scan->has_poses && scan->scanner == CARMEN_FRONT;
    if (scanner->max > 0 && (self->follows_front || !leads))
        return false;
    scanner->max = scan->max;
    self->follows_front |= leads;
    if (scan->has_poses)
        note_mount(scanner, scan);
    if (scan->scanner > CARMEN_REAR)
        json_object_set_new(notes->warnings, carmen_scanner_names[scan->scanner],
                            json_sprintf("the log does not say where %s sits; it is put at the "
                                         "robot's centre, facing forward, until you describe it",
                                         carmen_scanner_names[scan->scanner]));
    return true;
}

void carmen_rig_note(carmen_rig *self, const carmen_message *message, log_notes *notes) {
    const bool more_sonars =
        message->kind == CARMEN_SONAR && message->sonar_count > self->sonar.sonar_count;
    if (more_sonars)
        self->sonar = *message;
    if (more_sonars || (message->kind >= CARMEN_RAW_SCAN && note_scan(self, message, notes)))
        describe_all(self, notes->sensors);
}
