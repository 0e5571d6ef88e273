#include "server/formats/carmen_message.h"

#include <math.h>

#include "server/base/decimal.h"

/* For scans that give no reach: beyond any indoor echo. */
#define USUAL_MAX 50.0

/* Words after a ROBOTLASER's readings: two poses, four speeds and margins, and the ending. */
enum { ROBOT_SCAN_TAIL = 13 };

const char *const carmen_scanner_names[CARMEN_SCANNERS] = {"laser", "rear_laser", "laser3",
                                                           "laser4"};

void carmen_sonar_name(size_t index, char name[NAME_SIZE]) {
    text_format(name, NAME_SIZE, "sonar%zu", index);
}

span carmen_take_word(span *rest) {
    *rest = span_trimmed(*rest);
    size_t length = 0;
    while (length < rest->length && rest->start[length] != ' ' && rest->start[length] != '\t')
        length++;
    *rest = (span){rest->start + length, rest->length - length};
    return (span){rest->start - length, length};
}

void carmen_message_begin(carmen_message *self, span *line) {
    static const struct {
        const char *word;
        carmen_kind kind;
        int scanner;
    } known[] = {{"PARAM", CARMEN_PARAM, 0},           {"ODOM", CARMEN_ODOM, 0},
                 {"TRUEPOS", CARMEN_TRUEPOS, 0},       {"NMEAGGA", CARMEN_GGA, 0},
                 {"SONAR", CARMEN_SONAR, 0},           {"FLASER", CARMEN_OLD_SCAN, 0},
                 {"RLASER", CARMEN_OLD_SCAN, 1},       {"LASER3", CARMEN_OLD_SCAN, 2},
                 {"LASER4", CARMEN_OLD_SCAN, 3},       {"RAWLASER1", CARMEN_RAW_SCAN, 0},
                 {"RAWLASER2", CARMEN_RAW_SCAN, 1},    {"RAWLASER3", CARMEN_RAW_SCAN, 2},
                 {"RAWLASER4", CARMEN_RAW_SCAN, 3},    {"ROBOTLASER1", CARMEN_ROBOT_SCAN, 0},
                 {"ROBOTLASER2", CARMEN_ROBOT_SCAN, 1}};
    const span word = carmen_take_word(line);
    size_t i = 0;
    while (i < COUNT_OF(known) && !span_is(word, known[i].word))
        i++;
    self->kind = i < COUNT_OF(known) ? known[i].kind : CARMEN_OTHER;
    self->scanner = i < COUNT_OF(known) ? known[i].scanner : 0;
    self->has_poses = self->kind >= CARMEN_OLD_SCAN && self->scanner <= CARMEN_REAR;
}

static bool take_decimal(span *rest, const char *what, decimal *number, problem *error) {
    const span word = carmen_take_word(rest);
    if (decimal_parse(word, number))
        return true;
    if (word.length == 0)
        return problem_set(error, PROBLEM_MALFORMED, "the message ends before its %s", what);
    return problem_set(error, PROBLEM_MALFORMED, "the %s must be a number, not \"%.*s\"", what,
                       SPAN_SHOWN(word));
}

static bool take_number(span *rest, const char *what, double *value, problem *error) {
    decimal number = {0};
    const bool taken = take_decimal(rest, what, &number, error);
    *value = number.value;
    return taken;
}

static bool skip_numbers(span *rest, const char *what, size_t count, problem *error) {
    double unused;
    for (size_t i = 0; i < count; i++)
        if (!take_number(rest, what, &unused, error))
            return false;
    return true;
}

static bool take_count(span *rest, const char *what, int most, size_t *count, problem *error) {
    double value;
    *count = 0;
    if (!take_number(rest, what, &value, error))
        return false;
    if (!(value >= 0 && value <= most))
        return problem_set(error, PROBLEM_INVALID, "the %s must be 0 to %d", what, most);
    *count = (size_t)value;
    return true;
}

static bool take_pose(span *rest, cairn_pose *pose, problem *error) {
    return take_number(rest, "pose", &pose->x, error) &&
           take_number(rest, "pose", &pose->y, error) &&
           take_number(rest, "pose", &pose->theta, error);
}

static bool take_odometry(carmen_message *self, span *rest, record *out, problem *error) {
    if (!take_pose(rest, &self->odometry, error))
        return false;
    record_set(out, ODOMETRY_X, self->odometry.x);
    record_set(out, ODOMETRY_Y, self->odometry.y);
    record_set(out, ODOMETRY_THETA, self->odometry.theta);
    return true;
}

static bool take_poses(carmen_message *self, span *rest, record *out, problem *error) {
    return take_pose(rest, &self->pose, error) && take_odometry(self, rest, out, error);
}

/* Every message ends with its time, a host name and the logger's time. */
static bool take_ending(span *rest, record *out, problem *error) {
    decimal number;
    if (!take_decimal(rest, "time", &number, error))
        return false;
    carmen_take_word(rest);
    if (!skip_numbers(rest, "logger time", 1, error))
        return false;
    if (span_trimmed(*rest).length > 0)
        return problem_set(
            error, PROBLEM_MALFORMED,
            "the message goes on after its logger time; check its beam count and line end");
    if (!decimal_to_time(&number, &out->t))
        out->t = CAIRN_DAWN;
    return true;
}

static bool begin_scan(const carmen_message *self, double start, double step, record *out,
                       problem *error) {
    if (!record_add_entry(out, MEMBER_SCANS, span_of(carmen_scanner_names[self->scanner]), error))
        return false;
    record_add_number(out, start);
    record_add_number(out, step);
    return true;
}

/* No field says "no echo": each scanner model writes its own largest reading. */
static bool take_ranges(span *rest, size_t beams, double no_echo, record *out, problem *error) {
    for (size_t i = 0; i < beams; i++) {
        double range;
        if (!take_number(rest, "range", &range, error))
            return false;
        record_add_number(out, range >= no_echo || fabs(range - 32.765) < 0.01 ? INFINITY : range);
    }
    return true;
}

/* It has no angles. Its beams span the field of view, with or without the last one. */
static bool take_old_scan(carmen_message *self, span *rest, record *out, problem *error) {
    size_t beams;
    self->max = USUAL_MAX;
    if (!take_count(rest, "beam count", ENTRY_NUMBER_LIMIT, &beams, error))
        return false;
    const double step = beams < 2 ? 0 : self->fov / (double)(beams - beams % 2);
    return begin_scan(self, -self->fov / 2, step, out, error) &&
           take_ranges(rest, beams, USUAL_MAX, out, error) &&
           (!self->has_poses || take_poses(self, rest, out, error));
}

static bool take_described_scan(carmen_message *self, span *rest, record *out, problem *error) {
    double start, step;
    size_t beams;
    if (!skip_numbers(rest, "laser type", 1, error) ||
        !take_number(rest, "start angle", &start, error) ||
        !skip_numbers(rest, "field of view", 1, error) ||
        !take_number(rest, "angular resolution", &step, error) ||
        !take_number(rest, "maximum range", &self->max, error) ||
        !skip_numbers(rest, "accuracy and remission mode", 2, error) ||
        !take_count(rest, "beam count", ENTRY_NUMBER_LIMIT, &beams, error))
        return false;
    if (!(self->max > 0))
        self->max = USUAL_MAX;
    /* A scanner that declares 81.92 m writes 81.83 for no echo. */
    return begin_scan(self, start, step, out, error) &&
           take_ranges(rest, beams, 0.998 * self->max, out, error);
}

static bool skip_remissions(span *rest, problem *error) {
    size_t count;
    return take_count(rest, "remission count", ENTRY_NUMBER_LIMIT, &count, error) &&
           skip_numbers(rest, "remission", count, error);
}

static size_t word_count(span text) {
    size_t count = 0;
    while (carmen_take_word(&text).length > 0)
        count++;
    return count;
}

/* Early loggers wrote no remissions, and no turn axis after the margins. */
static bool take_robot_scan(carmen_message *self, span *rest, record *out, problem *error) {
    if (!take_described_scan(self, rest, out, error) ||
        (word_count(*rest) != ROBOT_SCAN_TAIL && !skip_remissions(rest, error)))
        return false;
    const bool has_turn_axis = word_count(*rest) > ROBOT_SCAN_TAIL;
    return take_poses(self, rest, out, error) &&
           skip_numbers(rest, "speeds and margins", has_turn_axis ? 5 : 4, error);
}

static bool take_sonar(carmen_message *self, span *rest, record *out, problem *error) {
    if (!take_number(rest, "cone angle", &self->beam, error) ||
        !take_count(rest, "sonar count", CARMEN_SONARS, &self->sonar_count, error))
        return false;
    for (size_t i = 0; i < self->sonar_count; i++) {
        char name[NAME_SIZE];
        double range;
        carmen_sonar_name(i, name);
        if (!take_number(rest, "range", &range, error) ||
            !record_add_entry(out, MEMBER_RANGES, span_of(name), error))
            return false;
        record_add_number(out, range);
    }
    for (size_t i = 0; i < self->sonar_count; i++)
        if (!take_pose(rest, &self->sonars[i], error))
            return false;
    return true;
}

/* NMEA writes 48° 30.5' as 4830.5. */
static double from_degrees_and_minutes(double written) {
    return trunc(written / 100) + fmod(written, 100) / 60;
}

static bool take_coordinate(span *rest, const char *what, const char *negative, double *value,
                            problem *error) {
    if (!take_number(rest, what, value, error))
        return false;
    if (span_is(carmen_take_word(rest), negative))
        *value = -fabs(*value);
    return true;
}

static bool take_fix(carmen_message *self, span *rest, record *out, problem *error) {
    double lat, lon, quality;
    size_t receiver;
    if (!take_count(rest, "receiver", UINT16_MAX, &receiver, error) ||
        !skip_numbers(rest, "UTC time", 1, error) ||
        !take_coordinate(rest, "latitude", "S", &lat, error) ||
        !take_coordinate(rest, "longitude", "W", &lon, error) ||
        !take_number(rest, "fix quality", &quality, error) ||
        !skip_numbers(rest, "satellites and heights", 7, error))
        return false;
    self->receiver = (int)receiver;
    /* As degrees and minutes, numbers this small would be far out at sea. */
    const bool in_degrees = fabs(lat) <= 90 && fabs(lon) <= 180;
    if (quality > 0) {
        record_set(out, GNSS_LAT, in_degrees ? lat : from_degrees_and_minutes(lat));
        record_set(out, GNSS_LON, in_degrees ? lon : from_degrees_and_minutes(lon));
    }
    return true;
}

static bool take_content(carmen_message *self, span *rest, record *out, problem *error) {
    switch (self->kind) {
    case CARMEN_ODOM: /* Corrected logs set its speeds to 0. */
        return take_odometry(self, rest, out, error) && skip_numbers(rest, "speed", 3, error);
    case CARMEN_TRUEPOS:
        return take_poses(self, rest, out, error);
    case CARMEN_GGA:
        return take_fix(self, rest, out, error);
    case CARMEN_SONAR:
        return take_sonar(self, rest, out, error);
    case CARMEN_RAW_SCAN:
        return take_described_scan(self, rest, out, error) && skip_remissions(rest, error);
    case CARMEN_OLD_SCAN:
        return take_old_scan(self, rest, out, error);
    default:
        return take_robot_scan(self, rest, out, error);
    }
}

bool carmen_message_read(carmen_message *self, span rest, record *out, problem *error) {
    return take_content(self, &rest, out, error) && take_ending(&rest, out, error);
}
