#include "server/formats/csv.h"

static bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

/* `at` is just after the opening quote. Returns the place after the closing one. */
static const char *take_quoted(const char *at, const char *end, csv_row *row) {
    for (; at < end; at++) {
        if (*at == '"' && (at + 1 == end || at[1] != '"'))
            return at + 1;
        at += *at == '"';
        buffer_put(&row->text, *at);
    }
    row->open_quote = true;
    return end;
}

static const char *take_cell(const char *at, const char *end, char separator, csv_row *row) {
    while (at < end && *at == ' ')
        at++;
    if (at < end && *at == '"')
        at = take_quoted(at + 1, end, row);
    const char *start = at;
    while (at < end && *at != separator && !is_line_end(*at))
        at++;
    const span plain = span_trimmed((span){start, (size_t)(at - start)});
    buffer_append(&row->text, plain.start, plain.length);
    buffer_append(&row->ends, &row->text.size, sizeof row->text.size);
    return at;
}

bool csv_split(span source, char separator, csv_row *row, problem *error) {
    const char *end = source.start + source.length;
    row->text.size = row->ends.size = 0;
    row->open_quote = false;
    const char *at = take_cell(source.start, end, separator, row);
    while (at < end && *at == separator) {
        if (csv_cell_count(row) == CSV_CELL_LIMIT)
            return problem_set(error, PROBLEM_INVALID, "a row has more than %d cells",
                               CSV_CELL_LIMIT);
        at = take_cell(at + 1, end, separator, row);
    }
    row->complete = at < end;
    at += at + 1 < end && at[0] == '\r' && at[1] == '\n' ? 2 : row->complete;
    row->length = (size_t)(at - source.start);
    return buffer_ok(&row->text, error) && buffer_ok(&row->ends, error);
}

bool csv_take_row(input *in, char separator, csv_row *row, size_t *line, problem *error) {
    *line = input_line(in, 0);
    while (csv_split(input_window(in), separator, row, error)) {
        if (row->complete || input_ended(in)) {
            input_consume(in, row->length);
            return true;
        }
        if (!input_more(in, error))
            break;
    }
    return false;
}

size_t csv_cell_count(const csv_row *row) {
    return BUFFER_COUNT(size_t, &row->ends);
}

span csv_cell(const csv_row *row, size_t index) {
    if (index >= csv_cell_count(row))
        return span_of("");
    const size_t *ends = BUFFER_ITEMS(const size_t, &row->ends),
                 start = index ? ends[index - 1] : 0;
    return (span){buffer_span(&row->text).start + start, ends[index] - start};
}

void csv_row_release(csv_row *row) {
    buffer_release(&row->text);
    buffer_release(&row->ends);
}

/* Text that already starts with apostrophes gets one more, so that unguarding is exact. */
static bool needs_guard(span text) {
    size_t at = 0;
    while (at < text.length && text.start[at] == '\'')
        at++;
    return at < text.length && text.start[at] && strchr("=+-@\t\r", text.start[at]);
}

static bool needs_quotes(span text) {
    for (size_t i = 0; i < text.length; i++)
        if (strchr(",;\t\"\r\n", text.start[i]))
            return true;
    return span_trimmed(text).length != text.length;
}

void csv_write_text(buffer *out, span text) {
    const char *quote = needs_quotes(text) ? "\"" : "";
    buffer_print(out, quote);
    if (needs_guard(text))
        buffer_put(out, '\'');
    for (size_t i = 0; i < text.length; i++) {
        if (text.start[i] == '"')
            buffer_put(out, '"');
        buffer_put(out, text.start[i]);
    }
    buffer_print(out, quote);
}

span csv_unguarded(span text) {
    return span_starts_with(text, "'") && needs_guard(text)
               ? (span){text.start + 1, text.length - 1}
               : text;
}
