#include "server/formats/csv_header.h"

#include "server/base/decimal.h"
#include "server/formats/input.h"
#include "server/record/record.h"

enum { TITLE_ROW_LIMIT = 100, LIST_LIMIT = 300 };

csv_title csv_title_at(const csv_row *header, size_t index, buffer *scratch) {
    span whole = span_trimmed(input_as_utf8(csv_cell(header, index), scratch));
    /* NumPy writes its header as a comment. */
    if (index == 0 && whole.length > 1 && *whole.start == '#')
        whole = span_trimmed((span){whole.start + 1, whole.length - 1});
    const char *last = whole.start + whole.length - (whole.length > 0);
    const char *opening = whole.length > 0 && (*last == ')' || *last == ']')
                              ? memrchr(whole.start, *last == ')' ? '(' : '[', whole.length)
                              : NULL;
    if (!opening || opening == whole.start)
        return (csv_title){whole, whole, span_of("")};
    return (csv_title){whole, span_trimmed((span){whole.start, (size_t)(opening - whole.start)}),
                       span_trimmed((span){opening + 1, (size_t)(last - opening - 1)})};
}

static int likeness(csv_title title, span name) {
    if (!span_equals_in_any_case(title.whole, name))
        return span_equals_in_any_case(title.name, name);
    return memcmp(title.whole.start, name.start, name.length) == 0 ? 3 : 2;
}

static csv_choice find_title(const csv_row *header, span name, span unit) {
    csv_choice found = {.name = span_trimmed(name), .unit = span_trimmed(unit)};
    buffer scratch = {0};
    int best = 1;
    for (size_t i = 0; found.name.length > 0 && i < csv_cell_count(header); i++) {
        const int fit = likeness(csv_title_at(header, i, &scratch), found.name);
        if (fit > best)
            found.matches = 0;
        if (fit >= best && found.matches++ == 0)
            found.cell = i;
        best = fit > best ? fit : best;
    }
    buffer_release(&scratch);
    return found;
}

/* A title may have a colon of its own. */
csv_choice csv_header_choose(const csv_row *header, const char *choice) {
    const csv_choice whole = find_title(header, span_of(choice), span_of(""));
    const char *colon = strrchr(choice, ':');
    return whole.matches > 0 || !colon
               ? whole
               : find_title(header, (span){choice, (size_t)(colon - choice)}, span_of(colon + 1));
}

static bool is_dotted_path(span title) {
    const span parent = span_split(&title, '.');
    for (record_member member = 0; title.length > 0 && member < MEMBER_COUNT; member++)
        if (span_is_in_any_case(parent, record_members[member].name))
            return true;
    return false;
}

/* What speaks for a row as the header. Any known name outweighs any number of mere words. */
typedef struct {
    size_t known, words;
} merit;

static merit merit_of(const csv_row *row, const json_t *choices, buffer *scratch) {
    bool has_time = false, has_path = false;
    merit found = {0};
    for (size_t i = 0; i < csv_cell_count(row); i++) {
        const csv_title title = csv_title_at(row, i, scratch);
        decimal number;
        has_time |= span_is_in_any_case(title.name, "t");
        has_path |= is_dotted_path(title.whole);
        found.words += title.whole.length > 0 && decimal_read(title.whole, &number) == 0;
    }
    found.known = (has_time ? 2U : 0U) + (has_path && (has_time || found.words > 1));
    const char *member;
    json_t *choice;
    json_object_foreach((json_t *)choices, member, choice) {
        if (json_is_string(choice) && csv_header_choose(row, json_string_value(choice)).matches > 0)
            found.known += 4;
    }
    return found;
}

static bool has_row_below(span rest, char separator, csv_row *row) {
    problem ignored;
    const span below = span_trimmed((span){rest.start + row->length, rest.length - row->length});
    return csv_split(below, separator, row, &ignored) && csv_cell_count(row) > 1;
}

static bool is_better(merit one, merit other) {
    return one.known != other.known ? one.known > other.known
                                    : one.known == 0 && one.words > other.words;
}

char csv_header_find(span text, const json_t *choices, size_t *offset) {
    csv_row row = {0};
    buffer scratch = {0};
    problem ignored;
    merit best = {.words = 1};
    char chosen = 0;
    size_t at = *offset = 0;
    const size_t enough = choices ? 4 * json_object_size(choices) + 2 : 3;
    for (int rows = 0; rows < TITLE_ROW_LIMIT && at < text.length && best.known < enough; rows++) {
        const span rest = {text.start + at, text.length - at};
        for (const char *separator = ",;\t|"; *separator; separator++) {
            if (!csv_split(rest, *separator, &row, &ignored))
                continue;
            const merit found = merit_of(&row, choices, &scratch);
            if (is_better(found, best) &&
                (found.known > 0 || has_row_below(rest, *separator, &row))) {
                best = found;
                chosen = *separator;
                *offset = at;
            }
        }
        while (at < text.length && !strchr("\r\n", text.start[at++]))
            continue;
        at += at < text.length && text.start[at] == '\n';
    }
    csv_row_release(&row);
    buffer_release(&scratch);
    return chosen;
}

void csv_header_list_add(buffer *list, span title) {
    if (title.length == 0 || (list->size > 0 && list->data[list->size - 1] == '.'))
        return;
    if (list->size > LIST_LIMIT)
        buffer_print(list, ", ...");
    else
        buffer_printf(list, "%s\"%.*s\"", list->size > 0 ? ", " : "", SPAN_SHOWN(title));
}
