#include "server/formats/csv_record.h"

#include <ctype.h>
#include <math.h>

#include "server/formats/json_record.h"

static span cell_of(const csv_table *self, const csv_column *column) {
    return span_trimmed(csv_cell(&self->row, column->cell));
}

static bool refuse_cell(const csv_column *column, span cell, cell_reading reading, problem *error) {
    if (reading == CELL_OTHER_MARK)
        return problem_in_member(
            error, column->path, "",
            "is \"%.*s\", but an earlier number has the other mark, perhaps for "
            "thousands; save the file with no thousands separators",
            SPAN_SHOWN(cell));
    if (reading == CELL_AMBIGUOUS)
        return problem_in_member(error, column->path, "",
                                 "is \"%.*s\", which may be a fraction or thousands; save the file "
                                 "with one decimal mark and no thousands separators",
                                 SPAN_SHOWN(cell));
    return problem_in_member(error, column->path, "", "must be a number, not \"%.*s\"",
                             SPAN_SHOWN(cell));
}

static bool refuse_time(const csv_column *column, span cell, const char *complaint,
                        problem *error) {
    if (cell.length == 0)
        return problem_in_member(error, column->path, "",
                                 "is missing: every record needs its time");
    if (column->unit && column->unit_is_chosen)
        return problem_in_member(error, column->path, "", "is \"%.*s\", which is no %s in \"%.*s\"",
                                 SPAN_SHOWN(cell), column->kind == COLUMN_DATE ? "date" : "time",
                                 (int)strcspn(column->unit->spellings, " "),
                                 column->unit->spellings);
    return problem_in_member(error, column->path, "",
                             "%s, not \"%.*s\". For another form use --column '%s=%s:UNIT', with "
                             "dmy (day first), mdy (month first), clock, serial, ms, us or ns",
                             complaint, SPAN_SHOWN(cell), column->path, column->title);
}

static date_order order_of(const csv_column *column) {
    return column->unit ? column->unit->order : YEAR_FIRST;
}

static bool read_date(csv_table *self, cairn_time *midnight, problem *error) {
    const csv_column *column = self->columns.date;
    const span cell = cell_of(self, column);
    decimal number;
    return (column->unit && column->unit->style == TIME_SERIAL
                ? decimal_parse(cell, &number) && csv_unit_time(column->unit, number, midnight)
                : calendar_parse_date(cell, order_of(column), midnight)) ||
           refuse_time(column, cell, "must be a date such as 2025-12-21", error);
}

bool csv_record_read_time(csv_table *self, record *out, problem *error) {
    const csv_column *column = self->columns.time;
    const span cell = cell_of(self, column);
    const bool is_clock = self->columns.date || (column->unit && column->unit->style == TIME_CLOCK);
    cairn_time midnight = 0, t = 0;
    if (self->columns.date && !read_date(self, &midnight, error))
        return false;
    decimal number;
    const cell_reading reading = csv_number_read(&self->notation, cell, true, &number);
    if (reading == CELL_AMBIGUOUS || reading == CELL_OTHER_MARK)
        return refuse_cell(column, cell, reading, error);
    /* Beside a date, 0.5 might be seconds or half the day, and 1320 a clock's reading. */
    const bool read = reading == CELL_NUMBER
                          ? (column->unit || !is_clock) && csv_unit_time(column->unit, number, &t)
                      : is_clock ? calendar_parse_clock(cell, &t)
                                 : calendar_parse_ordered(cell, order_of(column), &t);
    out->t = midnight + t;
    return (read && fabs(cairn_seconds(out->t)) <= TIME_LIMIT) ||
           refuse_time(column, cell, is_clock ? "must be a time of day" : TIME_COMPLAINT, error);
}

/* How R, spreadsheets and people say that a cell has nothing. */
static bool is_placeholder(span cell) {
    static const char *const words[] = {"NA", "N/A", "#N/A", "None", "-"};
    for (size_t i = 0; !isdigit((unsigned char)*cell.start) && i < COUNT_OF(words); i++)
        if (span_is_in_any_case(cell, words[i]))
            return true;
    return false;
}

static bool read_number(csv_table *self, const csv_column *column, double *value, problem *error) {
    const span cell = cell_of(self, column);
    decimal number;
    const cell_reading reading = csv_number_read(&self->notation, cell, false, &number);
    if (reading != CELL_NUMBER)
        return decimal_parse_special(csv_unguarded(cell), value) ||
               refuse_cell(column, cell, reading, error);
    *value = csv_unit_convert(column->unit, number.value);
    return true;
}

/* 007 is a label: as a number it would lose its zeros. */
static bool has_leading_zero(span cell) {
    return cell.length > 1 && cell.start[0] == '0' && isdigit((unsigned char)cell.start[1]);
}

static void set_text(csv_table *self, span cell, record *out) {
    const span text = input_as_utf8(cell, &self->scratch);
    self->is_western |= text.start != cell.start;
    record_set_entry_text(out, text);
}

static bool read_value(csv_table *self, const csv_column *column, span cell, record *out,
                       problem *error) {
    decimal number;
    const cell_reading reading =
        has_leading_zero(cell) ? CELL_TEXT : csv_number_read(&self->notation, cell, true, &number);
    if (reading == CELL_AMBIGUOUS || reading == CELL_OTHER_MARK)
        return refuse_cell(column, cell, reading, error);
    if (reading == CELL_NUMBER && isfinite(number.value))
        record_add_number(out, number.value);
    else if (span_is(cell, "NaN"))
        record_add_number(out, NAN);
    else if (span_is_in_any_case(cell, "true") || span_is_in_any_case(cell, "false"))
        record_set_entry_flag(out, span_is_in_any_case(cell, "true"));
    else
        set_text(self, csv_unguarded(cell), out);
    return true;
}

static bool add_number(csv_table *self, const csv_column *column, record *out, problem *error) {
    double value;
    if (!read_number(self, column, &value, error))
        return false;
    record_add_number(out, value);
    return true;
}

/* A scan's ranges and a list of landmarks are JSON arrays inside their cells. */
static bool read_list(csv_table *self, const csv_column *column, span cell, record *out,
                      problem *error) {
    json_scanner in = {cell.start, cell.start + cell.length, &self->scratch, false, error};
    const bool read = column->member == MEMBER_SCANS ? json_record_read_ranges(&in, out)
                                                     : json_record_read_landmarks(&in, out);
    if (read ? in.at == in.end : error->kind != PROBLEM_MALFORMED)
        return read;
    return problem_in_member(error, column->path, "", "must be a JSON array, not \"%.*s\"",
                             SPAN_SHOWN(cell));
}

static bool read_scan(csv_table *self, const csv_column *column, record *out, problem *error) {
    if (!add_number(self, csv_column_at(&self->columns, column->start_column), out, error) ||
        !add_number(self, csv_column_at(&self->columns, column->step_column), out, error))
        return false;
    const size_t first = BUFFER_COUNT(double, &out->numbers);
    if (!read_list(self, column, cell_of(self, column), out, error))
        return false;
    double *numbers = BUFFER_ITEMS(double, &out->numbers);
    for (size_t i = first; column->unit && i < BUFFER_COUNT(double, &out->numbers); i++)
        numbers[i] = csv_unit_convert(column->unit, numbers[i]);
    return true;
}

static bool read_entry(csv_table *self, const csv_column *column, record *out, problem *error) {
    if (!record_add_entry(out, column->member, span_of(column->name), error))
        return false;
    if (column->member == MEMBER_VALUES)
        return read_value(self, column, csv_cell(&self->row, column->cell), out, error);
    if (column->member == MEMBER_SCANS)
        return read_scan(self, column, out, error);
    if (column->member == MEMBER_LANDMARKS)
        return read_list(self, column, cell_of(self, column), out, error);
    return add_number(self, column, out, error);
}

static bool check_empty(const csv_table *self, size_t index, problem *error) {
    const span cell = span_trimmed(csv_cell(&self->row, index));
    return cell.length == 0 || problem_set(error, PROBLEM_INVALID,
                                           "cell %zu holds \"%.*s\", but its column has no name",
                                           index + 1, SPAN_SHOWN(cell));
}

static bool read_cell(csv_table *self, const csv_column *column, record *out, problem *error) {
    if (column->kind == COLUMN_BLANK)
        return check_empty(self, column->cell, error);
    const span cell = column->member == MEMBER_VALUES ? csv_cell(&self->row, column->cell)
                                                      : cell_of(self, column);
    if (cell.length == 0 || (column->member != MEMBER_VALUES && is_placeholder(cell)))
        return true;
    if (column->kind == COLUMN_ENTRY)
        return read_entry(self, column, out, error);
    double value = NAN;
    if (column->kind == COLUMN_SLOT && !read_number(self, column, &value, error))
        return false;
    /* Data frames write NaN where a row has no sample. */
    if (!isnan(value))
        record_set(out, column->slot, value);
    return true;
}

bool csv_record_read_members(csv_table *self, record *out, problem *error) {
    for (size_t i = 0; i < csv_column_count(&self->columns); i++)
        if (!read_cell(self, csv_column_at(&self->columns, i), out, error))
            return false;
    for (size_t i = self->columns.width; i < csv_cell_count(&self->row); i++)
        if (!check_empty(self, i, error))
            return false;
    return true;
}
