/* CSV from `rostopic echo -p`, whose times are nanoseconds, and from PlotJuggler, whose times are
 * seconds and whose rows hold any of several topics. */
#include "server/base/decimal.h"
#include "server/formats/ros/container.h"
#include "server/formats/ros/table_header.h"

#define ROSTOPIC_TIME "%time"
#define PLOTJUGGLER_TIME "__time"

typedef struct {
    char separator; /* 0 until the header is read. */
    bool from_rostopic;
    table_header header;
    csv_row row;
    size_t line;
    size_t upcoming; /* Of the header's topics, the next to look for in this row. */
} table;

/* What follows the first title, if that is `title`; else 0. */
static char separator_after(span start, const char *title) {
    const size_t quotes = span_starts_with(start, "\""), end = strlen(title) + 2 * quotes;
    const bool fits = start.length > end && memcmp(start.start + quotes, title, strlen(title)) == 0;
    return (char)(fits && start.start[end] && strchr(",;\t", start.start[end]) ? start.start[end]
                                                                               : 0);
}

static bool recognises_rostopic(span start) {
    return separator_after(start, ROSTOPIC_TIME) != 0;
}

static bool recognises_plotjuggler(span start) {
    return separator_after(start, PLOTJUGGLER_TIME) != 0;
}

static bool take_row(table *self, input *in, problem *error) {
    return csv_take_row(in, self->separator, &self->row, &self->line, error);
}

static size_t topic_count(const table *self) {
    return BUFFER_COUNT(table_topic, &self->header.topics);
}

static const table_topic *topic_at(const table *self, size_t index) {
    return &BUFFER_ITEMS(const table_topic, &self->header.topics)[index];
}

static bool read_header(table *self, ros_pass *pass, problem *error) {
    const span start = input_window(pass->text);
    self->from_rostopic = recognises_rostopic(start);
    self->separator =
        separator_after(start, self->from_rostopic ? ROSTOPIC_TIME : PLOTJUGGLER_TIME);
    const bool read =
        take_row(self, pass->text, error) &&
        table_header_read(&self->row, self->from_rostopic, pass->topics, &self->header, error);
    self->upcoming = topic_count(self);
    return read;
}

static read_result next_row(table *self, input *in, problem *error) {
    if (!take_row(self, in, error))
        return READ_FAILED;
    self->upcoming = 0;
    const bool is_short = !self->row.complete && csv_cell_count(&self->row) < self->header.width;
    if (self->row.length == 0 && !input_cut_off(in))
        return READ_END;
    if (self->row.complete || (!is_short && !input_cut_off(in)))
        return READ_RECORD;
    problem_set(error, PROBLEM_MALFORMED, "the last row is cut off");
    problem_at_line(error, self->line);
    return READ_CUT_OFF;
}

static read_result next(void *state, ros_pass *pass, ros_message *out, problem *error) {
    table *self = state;
    if (!self->separator && !read_header(self, pass, error))
        return READ_FAILED;
    read_result result = READ_RECORD;
    while (result == READ_RECORD) {
        while (self->upcoming < topic_count(self)) {
            const table_topic *columns = topic_at(self, self->upcoming++);
            out->topic = ros_topic_at(pass->topics, columns->topic);
            if (csv_cell(&self->row, columns->marker).length > 0)
                return READ_RECORD;
        }
        result = next_row(self, pass->text, error);
    }
    return result;
}

/* A spreadsheet that saves with semicolons writes decimal commas. */
static bool parse(const table *self, span cell, decimal *number) {
    char text[64];
    if (self->separator != ';' || !span_copy(cell, text, sizeof text))
        return decimal_parse(cell, number);
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    return decimal_parse(span_of(text), number);
}

static bool refuse_cell(span cell, const char *expected, problem *error) {
    return problem_set(error, PROBLEM_MALFORMED, "\"%.*s\" is not %s", SPAN_SHOWN(cell), expected);
}

/* PlotJuggler leaves a cell empty for a number that is not finite. */
static bool read_number(const table *self, size_t column, double *value, problem *error) {
    const span cell = csv_cell(&self->row, column);
    decimal number;
    if (parse(self, cell, &number))
        *value = number.value;
    else if (cell.length == 0 || span_is_in_any_case(cell, "nan") ||
             span_is_in_any_case(cell, "-nan"))
        *value = NAN;
    else if (span_is_in_any_case(cell, "inf") || span_is_in_any_case(cell, "-inf"))
        *value = *cell.start == '-' ? -INFINITY : INFINITY;
    else
        return refuse_cell(cell, "a number", error);
    return true;
}

/* Adds the cell's time to `*t`, if there is such a column. */
static bool add_time(const table *self, size_t column, bool in_nanoseconds, cairn_time *t,
                     problem *error) {
    const span cell = csv_cell(&self->row, column);
    decimal number;
    cairn_time part;
    if (column == NO_COLUMN)
        return true;
    if (!parse(self, cell, &number))
        return refuse_cell(cell, "a time", error);
    if (in_nanoseconds) {
        number.value /= 1e9;
        number.exponent -= 9;
    }
    if (!decimal_to_time(&number, &part))
        return refuse_cell(cell, "a time", error);
    *t += part;
    return true;
}

static bool read_cells(const table *self, const table_topic *columns, ros_message *out,
                       problem *error) {
    const size_t count = csv_cell_count(&self->row), width = self->header.width;
    if (count != width && (count != width + 1 || csv_cell(&self->row, width).length > 0))
        return problem_set(error, PROBLEM_MALFORMED, "it has %zu cells, and the header %zu", count,
                           width);
    out->received = 0;
    bool read = add_time(self, 0, self->from_rostopic, &out->received, error) &&
                add_time(self, columns->stamp, self->from_rostopic, &out->stamp, error) &&
                add_time(self, columns->stamp_nanoseconds, true, &out->stamp, error);
    for (ros_number which = 0; read && which < ROS_NUMBER_COUNT; which++)
        read = columns->number[which] == NO_COLUMN ||
               read_number(self, columns->number[which], &out->number[which], error);
    for (size_t i = 0; read && i < BUFFER_COUNT(size_t, &columns->ranges); i++) {
        double value = NAN;
        read = read_number(self, BUFFER_ITEMS(size_t, &columns->ranges)[i], &value, error);
        buffer_append(&out->ranges, &(float){(float)value}, sizeof(float));
    }
    return read && buffer_ok(&out->ranges, error);
}

static bool decode(void *state, ros_message *message, problem *error) {
    const table *self = state;
    return read_cells(self, topic_at(self, self->upcoming - 1), message, error) ||
           problem_at_line(error, self->line);
}

static void release(void *state) {
    table *self = state;
    table_header_release(&self->header);
    csv_row_release(&self->row);
}

const ros_container ros_rostopic_csv = {
    "rostopic CSV", SOURCE_TEXT, recognises_rostopic, sizeof(table), next, decode, release};
const ros_container ros_plotjuggler_csv = {
    "PlotJuggler CSV", SOURCE_TEXT, recognises_plotjuggler, sizeof(table), next, decode, release};
