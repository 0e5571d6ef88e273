#include "server/formats/csv_log.h"

#include <ctype.h>

#include "server/formats/csv_header.h"
#include "server/formats/csv_record.h"

typedef struct {
    csv_table table; /* It has no separator until the header is read. */
    buffer header;   /* Its cells, joined. */
    size_t rows, notes;
} csv_log;

static bool recognises(span start) {
    size_t offset;
    return !memchr(start.start, 0, start.length < 16 ? start.length : 16) &&
           csv_header_find(start, NULL, &offset) != 0;
}

static bool take_row(csv_table *self, input *in, size_t *line, problem *error) {
    return csv_take_row(in, self->notation.separator, &self->row, line, error);
}

/* Whoever sends a request sees no warnings, so nothing in one may be left out. */
static bool is_strict(const input *in) {
    return !input_is_file(in);
}

static bool read_header(csv_log *self, input *in, size_t *line, log_notes *notes, problem *error) {
    csv_table *table = &self->table;
    size_t offset;
    table->notation.separator = csv_header_find(input_window(in), notes->options.columns, &offset);
    input_consume(in, offset);
    if (!take_row(table, in, line, error))
        return false;
    buffer_append(&self->header, table->row.text.data, table->row.text.size);
    return buffer_ok(&self->header, error) &&
           csv_columns_read(&table->columns, &table->row, is_strict(in), notes, error);
}

/* The questions below are asked only of a row whose time cannot be read. */

static size_t filled_count(const csv_row *row) {
    size_t count = 0;
    for (size_t i = 0; i < csv_cell_count(row); i++)
        count += span_trimmed(csv_cell(row, i)).length > 0;
    return count;
}

/* A spreadsheet's errors start with # too, but have no space after it. */
static bool is_comment(const csv_row *row) {
    const span first = csv_cell(row, 0);
    return span_starts_with(first, "# ") || span_starts_with(first, "//") ||
           span_starts_with(first, "```") ||
           (span_starts_with(first, "#") && filled_count(row) == 1);
}

/* As where files have been joined, each perhaps with its byte-order mark. */
static bool repeats_header(const csv_log *self) {
    span text = buffer_span(&self->table.row.text);
    if (span_starts_with(text, BYTE_ORDER_MARK))
        text = (span){text.start + 3, text.length - 3};
    return span_equals_in_any_case(text, buffer_span(&self->header));
}

/* It has no numbers, and words where numbers belong. */
static bool looks_like_units(const csv_table *table) {
    bool has_unit = false;
    for (size_t i = 0; i < csv_column_count(&table->columns); i++) {
        const csv_column *column = csv_column_at(&table->columns, i);
        const span cell = span_trimmed(csv_cell(&table->row, column->cell));
        decimal number;
        if (decimal_read(cell, &number) > 0 &&
            (column->kind == COLUMN_TIME || decimal_parse(cell, &number)))
            return false;
        has_unit |=
            cell.length > 0 && column->kind > COLUMN_LEFT_OUT && column->member != MEMBER_VALUES;
    }
    return has_unit;
}

static bool is_summary(const csv_row *row) {
    static const char *const words[] = {"total", "totals", "grand total", "sum",  "average",
                                        "mean",  "min",    "max",         "count"};
    for (size_t i = 0; i < csv_cell_count(row); i++) {
        span cell = span_trimmed(csv_cell(row, i));
        cell = span_split(&cell, ':');
        for (size_t word = 0; word < COUNT_OF(words); word++)
            if (span_is_in_any_case(cell, words[word]))
                return true;
        if (cell.length > 0)
            break;
    }
    return false;
}

static bool is_note(const csv_table *table) {
    const span first = span_trimmed(csv_cell(&table->row, 0));
    return table->columns.width > 1 && filled_count(&table->row) == 1 && first.length > 0 &&
           isalpha((unsigned char)*first.start);
}

/* Whether a row with no time is one that tables have besides their data. If not, `error` stands. */
static bool pass_over(csv_log *self, const input *in, size_t line, log_notes *notes,
                      problem *error) {
    csv_table *table = &self->table;
    if (filled_count(&table->row) == 0 || is_comment(&table->row) || repeats_header(self))
        return true;
    if (self->rows == 0 && !is_summary(&table->row) && looks_like_units(table)) {
        self->rows++;
        return csv_columns_read_units(&table->columns, &table->row, error);
    }
    if (is_strict(in) || !(is_summary(&table->row) || is_note(table)))
        return false;
    json_object_set_new(notes->warnings, "rows",
                        json_sprintf("rows of totals or notes were left out: %zu, the last on "
                                     "line %zu",
                                     ++self->notes, line));
    return true;
}

static read_result check_whole(const csv_table *table, const input *in, problem *error) {
    const csv_row *row = &table->row;
    if (row->open_quote) {
        problem_set(error, PROBLEM_MALFORMED, "a quote opens here and never closes");
        return memchr(row->text.data, '\n', row->text.size) ? READ_FAILED : READ_CUT_OFF;
    }
    const bool is_short = csv_cell_count(row) < table->columns.width && !is_comment(row);
    if (!row->complete && (is_short || input_cut_off(in))) {
        problem_set(error, PROBLEM_MALFORMED,
                    "the last row is cut off; if it is whole, end it with a line break");
        return READ_CUT_OFF;
    }
    return READ_RECORD;
}

static read_result read_members(csv_log *self, record *out, log_notes *notes, problem *error) {
    self->rows++;
    if (!csv_record_read_members(&self->table, out, error))
        return READ_FAILED;
    if (self->table.is_western && !json_object_get(notes->warnings, "encoding"))
        json_object_set_new(notes->warnings, "encoding", json_string(WESTERN_WARNING));
    return READ_RECORD;
}

static read_result next(void *state, input *in, record *out, size_t *line, log_notes *notes,
                        problem *error) {
    csv_log *self = state;
    csv_table *table = &self->table;
    if (!table->notation.separator && !read_header(self, in, line, notes, error))
        return READ_FAILED;
    while (take_row(table, in, line, error)) {
        if (table->row.length == 0)
            return READ_END;
        if (table->row.text.size == 0)
            continue;
        const read_result whole = check_whole(table, in, error);
        if (whole != READ_RECORD)
            return whole;
        if (csv_record_read_time(table, out, error))
            return read_members(self, out, notes, error);
        if (!pass_over(self, in, *line, notes, error))
            break;
    }
    return READ_FAILED;
}

static void release(void *state) {
    csv_log *self = state;
    csv_row_release(&self->table.row);
    buffer_release(&self->table.columns.items);
    buffer_release(&self->table.scratch);
    buffer_release(&self->header);
}

const log_format csv_log_format = {recognises, sizeof(csv_log), next, release};
