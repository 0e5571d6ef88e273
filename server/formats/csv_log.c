#include "server/formats/csv_log.h"

#include <ctype.h>
#include <math.h>

#include "server/base/calendar.h"
#include "server/formats/csv_columns.h"
#include "server/formats/json_record.h"

enum { TITLE_ROW_LIMIT = 100 };

typedef struct {
    char separator; /* 0 until the header is read. */
    char mark;      /* The decimal mark, once a number has shown it. */
    char assumed;   /* The mark that a number like 1,234 was read by before that. */
    csv_row row;
    buffer columns, scratch;
} csv_log;

static bool has_time_cell(const csv_row *row) {
    for (size_t i = 0; i < csv_cell_count(row); i++)
        if (span_is_in_any_case(span_trimmed(csv_cell(row, i)), "t"))
            return true;
    return false;
}

/* The header is the first row with a cell "t". Returns its separator, or 0 if there is none. */
static char find_header(span text, csv_row *row, size_t *offset) {
    problem ignored;
    *offset = 0;
    for (int rows = 0; rows < TITLE_ROW_LIMIT && *offset < text.length; rows++) {
        const span rest = {text.start + *offset, text.length - *offset};
        for (const char *separator = ",;\t|"; *separator; separator++)
            if (csv_split(rest, *separator, row, &ignored) && has_time_cell(row))
                return *separator;
        while (*offset < text.length && !strchr("\r\n", text.start[(*offset)++]))
            continue;
    }
    return 0;
}

static bool recognises(span start) {
    csv_row row = {0};
    size_t offset;
    const bool found = find_header(start, &row, &offset) != 0;
    csv_row_release(&row);
    return found;
}

/* Splits the next row and consumes it. At the end its length is 0. */
static bool take_row(csv_log *self, input *in, size_t *line, problem *error) {
    *line = input_line(in, 0);
    while (csv_split(input_window(in), self->separator, &self->row, error)) {
        if (self->row.complete || input_ended(in)) {
            input_consume(in, self->row.length);
            return true;
        }
        if (!input_more(in, error))
            break;
    }
    return false;
}

static bool read_header(csv_log *self, input *in, size_t *line, problem *error) {
    size_t offset;
    self->separator = find_header(input_window(in), &self->row, &offset);
    input_consume(in, offset);
    return take_row(self, in, line, error) && csv_columns_read(&self->row, &self->columns, error);
}

typedef enum { CELL_NUMBER, CELL_TEXT, CELL_AMBIGUOUS, CELL_OTHER_MARK } cell_reading;

/* As in 1,234 or 12.500: a whole number in one country, and a fraction in the next. */
static bool could_be_thousands(span cell, const char *mark) {
    const char *first = cell.start + (*cell.start == '-');
    return cell.start + cell.length - mark == 4 && mark > first && mark - first <= 3 &&
           *first != '0';
}

static cell_reading read_decimal(csv_log *self, span cell, decimal *number) {
    char text[64];
    if (!span_copy(cell, text, sizeof text))
        return CELL_TEXT;
    char *mark = strpbrk(text, ".,");
    const char written = (char)(mark ? *mark : 0);
    if (mark)
        *mark = '.';
    if (!decimal_parse((span){text, cell.length}, number))
        return CELL_TEXT;
    if (!mark)
        return CELL_NUMBER;
    /* Between commas, a comma is the decimal mark only once a number has proved it. */
    const bool usual =
        self->mark ? written == self->mark : written == '.' || self->separator != ',';
    if (could_be_thousands((span){text, cell.length}, mark)) {
        if (!usual || (self->assumed && self->assumed != written))
            return CELL_AMBIGUOUS;
        if (!self->mark)
            self->assumed = written;
        return CELL_NUMBER;
    }
    if (self->assumed && self->assumed != written)
        return CELL_OTHER_MARK;
    self->assumed = 0;
    self->mark = written;
    return CELL_NUMBER;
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
    return problem_in_member(error, column->path, "", "%s, not \"%.*s\"",
                             column->kind == COLUMN_TIME ? TIME_COMPLAINT : "must be a number",
                             SPAN_SHOWN(cell));
}

/* The ways that programs spell what is not a finite number. */
static bool read_special(span cell, double *value) {
    const bool negative = span_starts_with(cell, "-");
    const span word = {cell.start + negative, cell.length - negative};
    *value = negative ? -INFINITY : INFINITY;
    if (span_is_in_any_case(word, "inf") || span_is_in_any_case(word, "infinity"))
        return true;
    *value = NAN;
    return span_is_in_any_case(word, "nan") || span_is_in_any_case(cell, "null");
}

static bool read_number(csv_log *self, const csv_column *column, span cell, double *value,
                        problem *error) {
    decimal number;
    const cell_reading reading = read_decimal(self, cell, &number);
    if (reading != CELL_NUMBER)
        return read_special(csv_unguarded(cell), value) ||
               refuse_cell(column, cell, reading, error);
    *value = number.value;
    return true;
}

static bool read_time(csv_log *self, const csv_column *column, span cell, record *out,
                      problem *error) {
    decimal number;
    const cell_reading reading = read_decimal(self, cell, &number);
    return (reading == CELL_NUMBER ? decimal_to_time(&number, &out->t)
                                   : calendar_parse(cell, &out->t)) ||
           refuse_cell(column, cell, reading, error);
}

/* 007 is a label: as a number it would lose its zeros. */
static bool has_leading_zero(span cell) {
    return cell.length > 1 && cell.start[0] == '0' && isdigit((unsigned char)cell.start[1]);
}

static bool read_value(csv_log *self, const csv_column *column, span cell, record *out,
                       problem *error) {
    decimal number;
    const cell_reading reading =
        has_leading_zero(cell) ? CELL_TEXT : read_decimal(self, cell, &number);
    if (reading == CELL_AMBIGUOUS || reading == CELL_OTHER_MARK)
        return refuse_cell(column, cell, reading, error);
    if (reading == CELL_NUMBER && isfinite(number.value))
        record_add_number(out, number.value);
    else if (span_is(cell, "NaN"))
        record_add_number(out, NAN);
    else if (span_is_in_any_case(cell, "true") || span_is_in_any_case(cell, "false"))
        record_set_entry_flag(out, span_is_in_any_case(cell, "true"));
    else
        record_set_entry_text(out, input_as_utf8(csv_unguarded(cell), &self->scratch));
    return true;
}

static bool add_number(csv_log *self, size_t index, record *out, problem *error) {
    const csv_column *column = &BUFFER_ITEMS(const csv_column, &self->columns)[index];
    double value;
    if (!read_number(self, column, span_trimmed(csv_cell(&self->row, index)), &value, error))
        return false;
    record_add_number(out, value);
    return true;
}

/* A scan's ranges and a list of landmarks are JSON arrays inside their cells. */
static bool read_list(csv_log *self, const csv_column *column, span cell, record *out,
                      problem *error) {
    json_scanner in = {cell.start, cell.start + cell.length, &self->scratch, false, error};
    const bool read = column->member == MEMBER_SCANS ? json_record_read_ranges(&in, out)
                                                     : json_record_read_landmarks(&in, out);
    if (read ? in.at == in.end : error->kind != PROBLEM_MALFORMED)
        return read;
    return problem_in_member(error, column->path, "", "must be a JSON array, not \"%.*s\"",
                             SPAN_SHOWN(cell));
}

static bool read_entry(csv_log *self, const csv_column *column, size_t index, record *out,
                       problem *error) {
    const span cell = csv_cell(&self->row, index);
    if (!record_add_entry(out, column->member, span_of(column->name), error))
        return false;
    if (column->member == MEMBER_VALUES)
        return read_value(self, column, cell, out, error);
    if (column->member == MEMBER_SCANS && (!add_number(self, column->start_column, out, error) ||
                                           !add_number(self, column->step_column, out, error)))
        return false;
    if (column->member == MEMBER_SCANS || column->member == MEMBER_LANDMARKS)
        return read_list(self, column, span_trimmed(cell), out, error);
    return add_number(self, index, out, error);
}

static bool read_cell(csv_log *self, size_t index, record *out, problem *error) {
    const csv_column *column = &BUFFER_ITEMS(const csv_column, &self->columns)[index];
    const span cell = span_trimmed(csv_cell(&self->row, index));
    double value;
    if (index >= BUFFER_COUNT(csv_column, &self->columns) || column->kind == COLUMN_BLANK)
        return problem_set(error, PROBLEM_INVALID,
                           "cell %zu holds \"%.*s\", but its column has no name", index + 1,
                           SPAN_SHOWN(cell));
    if (column->kind == COLUMN_TIME)
        return read_time(self, column, cell, out, error);
    if (column->kind == COLUMN_ENTRY)
        return read_entry(self, column, index, out, error);
    if (column->kind != COLUMN_SLOT)
        return true;
    if (!read_number(self, column, cell, &value, error))
        return false;
    /* Data frames write NaN where a row has no sample. */
    if (!isnan(value))
        record_set(out, column->slot, value);
    return true;
}

static read_result read_row(csv_log *self, const input *in, record *out, problem *error) {
    const csv_row *row = &self->row;
    const bool is_short = csv_cell_count(row) < BUFFER_COUNT(csv_column, &self->columns);
    if (row->open_quote) {
        problem_set(error, PROBLEM_MALFORMED, "a quote opens here and never closes");
        return memchr(row->text.data, '\n', row->text.size) ? READ_FAILED : READ_CUT_OFF;
    }
    if (!row->complete && (is_short || input_cut_off(in))) {
        problem_set(error, PROBLEM_MALFORMED,
                    "the last row is cut off; if it is whole, end it with a line break");
        return READ_CUT_OFF;
    }
    for (size_t i = 0; i < csv_cell_count(row); i++)
        if (csv_cell(row, i).length > 0 && !read_cell(self, i, out, error))
            return READ_FAILED;
    return READ_RECORD;
}

static read_result next(void *state, input *in, record *out, size_t *line, log_notes *notes,
                        problem *error) {
    (void)notes;
    csv_log *self = state;
    if (!self->separator && !read_header(self, in, line, error))
        return READ_FAILED;
    while (take_row(self, in, line, error)) {
        if (self->row.length == 0)
            return READ_END;
        if (self->row.text.size > 0)
            return read_row(self, in, out, error);
    }
    return READ_FAILED;
}

static void release(void *state) {
    csv_log *self = state;
    csv_row_release(&self->row);
    buffer_release(&self->columns);
    buffer_release(&self->scratch);
}

const log_format csv_log_format = {recognises, sizeof(csv_log), next, release};
