#include "server/formats/ros/table_header.h"

#include <jansson.h>

#define ROSTOPIC_PREFIX "field"

enum { PATH_SIZE = 2 * ROS_NAME_SIZE };

typedef struct {
    const char *path;
    ros_number number;
    bool required;
} field;

/* The first of each is always there, and finite. PlotJuggler gives a covariance by row and column.
 */
static const field pose[] = {{"position/x", ROS_X, true},
                             {"position/y", ROS_Y, true},
                             {"orientation/x", ROS_QX, false},
                             {"orientation/y", ROS_QY, false},
                             {"orientation/z", ROS_QZ, true},
                             {"orientation/w", ROS_QW, true},
                             {0}};
static const field covariance[] = {{"covariance0", ROS_VARIANCE_X, false},
                                   {"covariance7", ROS_VARIANCE_Y, false},
                                   {"covariance35", ROS_VARIANCE_THETA, false},
                                   {"covariance0;0", ROS_VARIANCE_X, false},
                                   {"covariance1;1", ROS_VARIANCE_Y, false},
                                   {"covariance5;5", ROS_VARIANCE_THETA, false},
                                   {0}};
static const field twist[] = {
    {"linear/x", ROS_V, true}, {"linear/y", ROS_VY, false}, {"angular/z", ROS_W, true}, {0}};
static const field fix[] = {{"latitude", ROS_LATITUDE, true},
                            {"longitude", ROS_LONGITUDE, true},
                            {"status/status", ROS_STATUS, false},
                            {"position_covariance0", ROS_VARIANCE_X, false},
                            {"position_covariance4", ROS_VARIANCE_Y, false},
                            {"position_covariance_type", ROS_COVARIANCE_TYPE, false},
                            {0}};
static const field scan[] = {{"angle_min", ROS_ANGLE_MIN, true},
                             {"angle_increment", ROS_ANGLE_STEP, true},
                             {"range_min", ROS_RANGE_MIN, false},
                             {"range_max", ROS_RANGE_MAX, false},
                             {0}};
static const field range[] = {
    {"max_range", ROS_RANGE_MAX, true},       {"range", ROS_DISTANCE, true},
    {"min_range", ROS_RANGE_MIN, false},      {"field_of_view", ROS_FIELD_OF_VIEW, false},
    {"radiation_type", ROS_RADIATION, false}, {0}};
static const field vector[] = {{"x", ROS_X, true}, {"y", ROS_Y, true}, {"z", ROS_Z, true}, {0}};

typedef struct {
    ros_kind kind;
    const char *usual_name;
    struct {
        const char *under;
        const field *fields;
    } parts[3];
} form;

/* The first that fits is taken. Some versions of PlotJuggler drop a level from odometry. */
static const form forms[] = {
    {ROS_ODOMETRY, "/odom", {{"pose/pose/", pose}, {"twist/twist/", twist}, {"pose/", covariance}}},
    {ROS_ODOMETRY, "/odom", {{"pose/", pose}, {"twist/", twist}, {"pose/", covariance}}},
    {ROS_POSE_WITH_COVARIANCE, "/pose", {{"pose/pose/", pose}, {"pose/", covariance}}},
    {ROS_POSE, "/pose", {{"pose/", pose}, {"pose/", covariance}}},
    {ROS_FIX, "/fix", {{"", fix}}},
    {ROS_SCAN, "/scan", {{"", scan}}},
    {ROS_RANGE, "/range", {{"", range}}},
    {ROS_MAGNETIC, "/mag", {{"magnetic_field/", vector}}},
    {ROS_TWIST_WITH_COVARIANCE, "/twist", {{"twist/twist/", twist}}},
    {ROS_TWIST_STAMPED, "/twist", {{"twist/", twist}}},
    {ROS_TWIST, "/twist", {{"", twist}}},
};

typedef struct {
    json_t *columns; /* Places, by path. */
    json_t *found;   /* The topics so far, as a set. */
    bool from_rostopic;
    buffer *topics;
    table_header *out;
} search;

/* Spells field.ranges0, /scan/ranges.0, /scan/ranges[0] and /covariance/[0;0] in one way. */
static void append_plain(buffer *path, span title) {
    for (size_t i = 0; i < title.length; i++) {
        const char c = title.start[i],
                   after = (char)(i + 1 < title.length ? title.start[i + 1] : 0);
        const bool before_index =
            (c == '.' && after >= '0' && after <= '9') || (c == '/' && after == '[');
        if (c != '[' && c != ']' && !before_index)
            buffer_put(path, (char)(c == '.' ? '/' : c == ',' ? ';' : c));
    }
}

static bool leaves_bracket_open(span title) {
    return memchr(title.start, '[', title.length) && !memchr(title.start, ']', title.length);
}

/* Returns how many columns there are. Old PlotJuggler leaves the comma of [0,0] unquoted. */
static size_t list_columns(const csv_row *row, json_t *columns) {
    buffer path = {0};
    size_t width = 1;
    for (size_t i = 1; i < csv_cell_count(row); i++) {
        if (i + 1 == csv_cell_count(row) && csv_cell(row, i).length == 0)
            break;
        path.size = 0;
        append_plain(&path, csv_cell(row, i));
        if (leaves_bracket_open(csv_cell(row, i))) {
            buffer_put(&path, ';');
            append_plain(&path, csv_cell(row, ++i));
        }
        json_object_set_new(columns, buffer_text(&path), json_integer((json_int_t)width++));
    }
    buffer_release(&path);
    return width;
}

static size_t column_of(const search *self, const char *topic, const char *under,
                        const char *name) {
    char path[PATH_SIZE];
    text_format(path, sizeof path, "%s/%s%s", topic, under, name);
    const json_t *place = json_object_get(self->columns, path);
    return place ? (size_t)json_integer_value(place) : NO_COLUMN;
}

static table_topic without_columns(size_t marker) {
    table_topic fresh = {.marker = marker, .stamp = NO_COLUMN, .stamp_nanoseconds = NO_COLUMN};
    for (ros_number which = 0; which < ROS_NUMBER_COUNT; which++)
        fresh.number[which] = NO_COLUMN;
    return fresh;
}

static bool find_numbers(const search *self, const form *shape, const char *topic,
                         table_topic *out) {
    for (size_t i = 0; i < COUNT_OF(shape->parts) && shape->parts[i].fields; i++)
        for (const field *wanted = shape->parts[i].fields; wanted->path; wanted++) {
            const size_t column = column_of(self, topic, shape->parts[i].under, wanted->path);
            if (column != NO_COLUMN)
                out->number[wanted->number] = column;
            else if (wanted->required)
                return false;
        }
    return true;
}

static void find_stamp(const search *self, const char *topic, table_topic *out) {
    out->stamp = column_of(self, topic, "header/", "stamp");
    if (out->stamp != NO_COLUMN)
        return;
    out->stamp = column_of(self, topic, "header/stamp/", "sec");
    out->stamp_nanoseconds = column_of(self, topic, "header/stamp/", "nanosec");
    if (out->stamp_nanoseconds == NO_COLUMN)
        out->stamp_nanoseconds = column_of(self, topic, "header/stamp/", "nsec");
}

/* PlotJuggler has no column for a beam that never had a finite range. */
static void find_ranges(const search *self, const char *topic, table_topic *out) {
    size_t kept = 0;
    for (int beam = 0; beam < ENTRY_NUMBER_LIMIT; beam++) {
        char index[16];
        text_format(index, sizeof index, "%d", beam);
        const size_t column = column_of(self, topic, "ranges", index);
        buffer_append(&out->ranges, &column, sizeof column);
        kept = column != NO_COLUMN ? out->ranges.size : kept;
    }
    out->ranges.size = kept;
}

static bool add_topic(search *self, const char *name, const form *shape, table_topic *fresh,
                      problem *error) {
    const ros_kind kind = shape ? shape->kind : ROS_OTHER;
    json_object_set_new(self->found, name, json_true());
    if (!ros_topics_add(self->topics,
                        span_of(self->from_rostopic && shape ? shape->usual_name : name),
                        span_of(ros_kind_type(kind)), ENCODING_CELLS, &fresh->topic, error))
        return false;
    ros_topic_at(self->topics, fresh->topic)->unnamed = self->from_rostopic;
    if (!buffer_reserve(&self->out->topics, sizeof *fresh))
        return problem_out_of_memory(error);
    if (kind == ROS_SCAN)
        find_ranges(self, name, fresh);
    buffer_append(&self->out->topics, fresh, sizeof *fresh);
    return buffer_ok(&fresh->ranges, error);
}

/* Whether the path lies under a topic that has been found. */
static bool is_claimed(const search *self, const char *path) {
    char topic[ROS_NAME_SIZE];
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
        if (span_copy((span){path, (size_t)(slash - path)}, topic, sizeof topic) &&
            json_object_get(self->found, topic))
            return true;
    return false;
}

static bool is_marker_of_any(const table_header *header, size_t column) {
    for (size_t i = 0; i < BUFFER_COUNT(table_topic, &header->topics); i++) {
        const table_topic *known = &BUFFER_ITEMS(table_topic, &header->topics)[i];
        if (known->marker == column || known->number[ROS_V] == column)
            return true;
    }
    return false;
}

/* Adds a topic if the column is the first of such a message. */
static bool try_form(search *self, const char *path, size_t column, const form *shape, bool stamped,
                     problem *error) {
    char tail[PATH_SIZE], topic[ROS_NAME_SIZE];
    text_format(tail, sizeof tail, "/%s%s", shape->parts[0].under, shape->parts[0].fields->path);
    const size_t length = strlen(path), tail_length = strlen(tail);
    if (length <= tail_length || strcmp(path + length - tail_length, tail) != 0 ||
        !span_copy((span){path, length - tail_length}, topic, sizeof topic) ||
        (self->from_rostopic && strcmp(topic, ROSTOPIC_PREFIX) != 0))
        return true;
    table_topic fresh = without_columns(column);
    find_stamp(self, topic, &fresh);
    const bool fits = (!stamped || fresh.stamp != NO_COLUMN) &&
                      find_numbers(self, shape, topic, &fresh) &&
                      !is_marker_of_any(self->out, column);
    return !fits || add_topic(self, topic, shape, &fresh, error);
}

static bool try_forms(search *self, bool stamped, problem *error) {
    const char *path;
    json_t *place;
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        json_object_foreach(self->columns, path, place) {
            if (!try_form(self, path, (size_t)json_integer_value(place), &forms[i], stamped, error))
                return false;
        }
    return true;
}

/* Nothing shows where the name of an unknown topic ends, so it is listed by its first part. */
static bool add_others(search *self, problem *error) {
    const char *path;
    json_t *place;
    json_object_foreach(self->columns, path, place) {
        char topic[ROS_NAME_SIZE];
        const size_t lead = strspn(path, "/");
        text_format(topic, sizeof topic, "%.*s", (int)(lead + strcspn(path + lead, "/")), path);
        table_topic fresh = without_columns((size_t)json_integer_value(place));
        if (!is_claimed(self, path) && !json_object_get(self->found, topic) &&
            !add_topic(self, topic, NULL, &fresh, error))
            return false;
    }
    return true;
}

bool table_header_read(const csv_row *row, bool from_rostopic, buffer *topics, table_header *out,
                       problem *error) {
    search work = {json_object(), json_object(), from_rostopic, topics, out};
    out->width = list_columns(row, work.columns);
    /* A stamp shows where a topic's name ends, which /robot/pose/pose/position/x alone does not. */
    const bool read = ((work.columns && work.found) || problem_out_of_memory(error)) &&
                      try_forms(&work, true, error) && try_forms(&work, false, error) &&
                      add_others(&work, error);
    json_decref(work.columns);
    json_decref(work.found);
    return read;
}

void table_header_release(table_header *self) {
    for (size_t i = 0; i < BUFFER_COUNT(table_topic, &self->topics); i++)
        buffer_release(&BUFFER_ITEMS(table_topic, &self->topics)[i].ranges);
    buffer_release(&self->topics);
}
