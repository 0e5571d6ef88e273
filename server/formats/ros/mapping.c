#include "server/formats/ros/mapping.h"

#include "core/base/geometry.h"
#include "server/formats/ros/frames.h"

/* Steps to a unit. Digits beyond these are the noise of binary fractions, and would treble the
 * length of a record. */
#define MOTION_STEPS 1e6
#define RANGE_STEPS 1e5
#define DEGREE_STEPS 1e9

enum { DESCRIBED_LIMIT = 64 }; /* What a rover's description takes. */

#define TILT_LIMIT (CAIRN_PI / 6)

enum { RADIATION_INFRARED = 1, COVARIANCE_UNKNOWN = 0 };

/* Adding zero turns -0 into 0. */
static double rounded(double value, double steps) {
    return rint(value * steps) / steps + 0.0;
}

static void set_motion(record *out, record_slot slot, double value) {
    record_set(out, slot, rounded(value, MOTION_STEPS));
}

static bool has_orientation(const double *number) {
    return number[ROS_QX] != 0 || number[ROS_QY] != 0 || number[ROS_QZ] != 0 || number[ROS_QW] != 0;
}

/* The quaternion need not be of unit length. */
static double heading(const double *number) {
    const double x = number[ROS_QX], y = number[ROS_QY], z = number[ROS_QZ], w = number[ROS_QW];
    return atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
}

static void set_place(const double *number, record_slot first, record *out) {
    set_motion(out, first, number[ROS_X]);
    set_motion(out, first + 1, number[ROS_Y]);
    if (has_orientation(number))
        set_motion(out, first + 2, heading(number));
}

static void set_velocity(const double *number, record_slot first, record *out) {
    for (unsigned i = 0; i < 3; i++)
        set_motion(out, first + i, number[ROS_V + i]);
}

/* From the mean of two variances. None is set where both are zero, which is how ROS leaves them. */
static bool set_sigma(record *out, record_slot slot, double first, double second, problem *error) {
    if (!(first >= 0 && second >= 0))
        return problem_set(error, PROBLEM_INVALID, "its covariance is negative or not a number");
    if (first + second > 0)
        set_motion(out, slot, fmax(sqrt((first + second) / 2), 1 / MOTION_STEPS));
    return true;
}

static bool set_pose(const double *number, record *out, problem *error) {
    const double of_heading = number[ROS_VARIANCE_THETA];
    set_place(number, POSE_X, out);
    return set_sigma(out, POSE_SIGMA, number[ROS_VARIANCE_X], number[ROS_VARIANCE_Y], error) &&
           set_sigma(out, POSE_SIGMA_THETA, of_heading, of_heading, error);
}

static bool set_gnss(const double *number, record *out, problem *error) {
    record_set(out, GNSS_LAT, rounded(number[ROS_LATITUDE], DEGREE_STEPS));
    record_set(out, GNSS_LON, rounded(number[ROS_LONGITUDE], DEGREE_STEPS));
    return number[ROS_COVARIANCE_TYPE] == COVARIANCE_UNKNOWN ||
           set_sigma(out, GNSS_SIGMA, number[ROS_VARIANCE_X], number[ROS_VARIANCE_Y], error);
}

/* REP 117, and the older custom of the maximum for no echo. Drivers write 0, or anything else
 * below the minimum, for a beam that failed. */
static double range_of(float reading, float min, float max) {
    if (!isfinite(reading))
        return reading;
    if (max > 0 && reading >= max)
        return INFINITY;
    return reading < min || reading < 0 ? NAN : rounded(reading, RANGE_STEPS);
}

static void add_scan(const ros_message *message, record *out) {
    const double *number = message->number, sense = message->topic->upside_down ? -1 : 1;
    const float min = (float)number[ROS_RANGE_MIN], max = (float)number[ROS_RANGE_MAX];
    record_add_number(out, rounded(sense * number[ROS_ANGLE_MIN], MOTION_STEPS));
    /* An error in the step adds up over the beams, so it keeps more digits. */
    record_add_number(out, rounded(sense * (float)number[ROS_ANGLE_STEP], DEGREE_STEPS));
    const float *ranges = BUFFER_ITEMS(const float, &message->ranges);
    for (size_t i = 0, count = BUFFER_COUNT(float, &message->ranges); i < count; i++)
        record_add_number(out, range_of(ranges[i], min, max));
}

static bool set_entry(const ros_message *message, record_member member, record *out,
                      problem *error) {
    const double *number = message->number;
    if (!record_add_entry(out, member, span_of(message->topic->entry), error))
        return false;
    if (member == MEMBER_SCANS) {
        add_scan(message, out);
    } else if (member == MEMBER_RANGES) {
        record_add_number(out, range_of((float)number[ROS_DISTANCE], (float)number[ROS_RANGE_MIN],
                                        (float)number[ROS_RANGE_MAX]));
    } else {
        record_add_number(out, hypot(hypot(number[ROS_X], number[ROS_Y]), number[ROS_Z]));
    }
    return true;
}

static bool set_member(const ros_message *message, record_member member, record *out,
                       problem *error) {
    switch (member) {
    case MEMBER_POSE:
        return set_pose(message->number, out, error);
    case MEMBER_GNSS:
        return set_gnss(message->number, out, error);
    case MEMBER_ODOMETRY:
        set_place(message->number, ODOMETRY_X, out);
        return has_orientation(message->number) ||
               problem_set(error, PROBLEM_INVALID, "its orientation is all zeros");
    case MEMBER_WHEEL:
    case MEMBER_MEASURED:
        set_velocity(message->number, record_members[member].first_slot, out);
        return true;
    default:
        return set_entry(message, member, out, error);
    }
}

bool ros_lacks_fix(const ros_message *message) {
    return message->number[ROS_STATUS] < 0;
}

bool ros_fill_record(const ros_message *message, record *out, problem *error) {
    out->t = message->stamp != 0 ? message->stamp : message->received;
    for (record_member member = 0; member < MEMBER_COUNT; member++)
        if (message->topic->gives & MEMBER_BIT(member) && !set_member(message, member, out, error))
            return false;
    return record_finish(out, error);
}

/* What a description would refuse is left to its default. */
static void set_within(json_t *sensor, const char *name, double value, double low, double high) {
    value = rounded(value, RANGE_STEPS);
    if (value >= low && value <= high)
        json_object_set_new(sensor, name, json_real(value));
}

static void warn_of_sensor(log_notes *notes, const char *subject, const ros_topic *topic,
                           json_t *sentence) {
    char key[2 * NAME_SIZE];
    text_format(key, sizeof key, "%s of %s", subject, topic->entry);
    json_object_set_new(notes->warnings, key, sentence);
}

static void set_mount(const ros_message *message, const buffer *frames, const char *body,
                      json_t *sensor, log_notes *notes) {
    ros_topic *topic = message->topic;
    ros_placement at;
    span root;
    if (!ros_frames_place(frames, message->frame, body, &at, &root)) {
        char name[NAME_SIZE];
        text_format(name, sizeof name, "%.*s", SPAN_SHOWN(root));
        text_make_printable(name);
        warn_of_sensor(notes, "mount", topic,
                       json_sprintf("/tf_static does not link the sensor %s to the base frame, so "
                                    "\"%s\" is taken for the rover's origin",
                                    topic->entry, name));
    }
    set_within(sensor, "x", at.offset[0], -SENSOR_MOUNT_LIMIT, SENSOR_MOUNT_LIMIT);
    set_within(sensor, "y", at.offset[1], -SENSOR_MOUNT_LIMIT, SENSOR_MOUNT_LIMIT);
    set_within(sensor, "theta", atan2(at.rotation[1][0], at.rotation[0][0]), -4, 4);
    topic->upside_down = at.rotation[2][2] < 0;
    /* A scanner's plane must be level; of a ranger, only its axis. */
    const double level = topic->kind == ROS_SCAN ? fabs(at.rotation[2][2])
                                                 : hypot(at.rotation[0][0], at.rotation[1][0]);
    if (level < cos(TILT_LIMIT))
        warn_of_sensor(
            notes, "tilt", topic,
            json_sprintf("the sensor %s is tilted by %.0f degrees, but is mapped as level",
                         topic->entry, acos(level) * 180 / CAIRN_PI));
}

void ros_describe_sensor(const ros_message *message, const buffer *frames, const char *body,
                         log_notes *notes) {
    const double *number = message->number;
    const char *ranger = number[ROS_RADIATION] == RADIATION_INFRARED ? "infrared" : "sonar";
    json_t *sensor =
        json_pack("{s:s}", "kind", message->topic->kind == ROS_SCAN ? "scanner" : ranger);
    if (frames->size > 0)
        set_mount(message, frames, body, sensor, notes);
    set_within(sensor, "beam", number[ROS_FIELD_OF_VIEW], 1 / RANGE_STEPS, SENSOR_BEAM_LIMIT);
    set_within(sensor, "max", number[ROS_RANGE_MAX], 1 / RANGE_STEPS, SENSOR_REACH_LIMIT);
    set_within(sensor, "min", number[ROS_RANGE_MIN], 0,
               json_real_value(json_object_get(sensor, "max")));
    if (json_object_size(notes->sensors) < DESCRIBED_LIMIT)
        json_object_set(notes->sensors, message->topic->entry, sensor);
    else
        json_object_set_new(
            notes->warnings, "sensors",
            json_sprintf("only the first %d sensors are described", DESCRIBED_LIMIT));
    json_decref(sensor);
}
