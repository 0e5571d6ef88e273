#include "server/formats/csv_columns.h"

#include "server/formats/input.h"

static bool identify_slot(span name, csv_column *column) {
    const member_info *group = &record_members[column->member];
    column->kind = COLUMN_SLOT;
    for (column->slot = group->first_slot; column->slot < group->end_slot; column->slot++)
        if (span_is_in_any_case(name, record_slots[column->slot].name))
            return true;
    return false;
}

static bool identify_entry(span name, csv_column *column) {
    column->kind = COLUMN_ENTRY;
    if (column->member == MEMBER_SCANS) {
        span part = name;
        name = span_split(&part, '.');
        column->kind = span_is_in_any_case(part, "start")    ? COLUMN_SCAN_START
                       : span_is_in_any_case(part, "step")   ? COLUMN_SCAN_STEP
                       : span_is_in_any_case(part, "ranges") ? COLUMN_ENTRY
                                                             : COLUMN_BLANK;
    }
    return column->kind != COLUMN_BLANK && name.length > 0 &&
           span_copy(name, column->name, sizeof column->name);
}

static bool identify(span title, csv_column *column) {
    if (title.length == 0 || span_is_in_any_case(title, "t")) {
        column->kind = title.length ? COLUMN_TIME : COLUMN_BLANK;
        return true;
    }
    const span parent = span_split(&title, '.');
    for (column->member = 0; column->member < MEMBER_COUNT; column->member++)
        if (span_is_in_any_case(parent, record_members[column->member].name))
            return member_is_group(column->member) ? identify_slot(title, column)
                                                   : identify_entry(title, column);
    return false;
}

/* The first column that holds the same as `like`, but is of the given kind; or `count`. */
static size_t find_column(const csv_column *columns, size_t count, const csv_column *like,
                          column_kind kind) {
    size_t i = 0;
    while (i < count &&
           !(columns[i].kind == kind && columns[i].member == like->member &&
             columns[i].slot == like->slot && strcmp(columns[i].name, like->name) == 0))
        i++;
    return i;
}

static bool check_column(csv_column *columns, size_t count, size_t index, problem *error) {
    csv_column *column = &columns[index];
    if (column->kind == COLUMN_BLANK)
        return true;
    if (find_column(columns, count, column, column->kind) != index)
        return problem_in_member(error, column->path, "", "is the name of two columns");
    if (column->member != MEMBER_SCANS)
        return true;
    column->start_column = find_column(columns, count, column, COLUMN_SCAN_START);
    column->step_column = find_column(columns, count, column, COLUMN_SCAN_STEP);
    if (column->start_column == count || column->step_column == count ||
        find_column(columns, count, column, COLUMN_ENTRY) == count)
        return problem_in_member(error, "scans", column->name,
                                 "needs three columns, ending in .start, .step and .ranges");
    return true;
}

static bool add_column(span title, buffer *columns, problem *error) {
    buffer scratch = {0};
    csv_column column = {0};
    title = span_trimmed(input_as_utf8(title, &scratch));
    text_format(column.path, sizeof column.path, "%.*s", (int)title.length, title.start);
    const bool known = identify(title, &column);
    buffer_release(&scratch);
    if (!known)
        return problem_in_member(error, column.path, "",
                                 "is not a known column. Columns are t and dotted paths such as "
                                 "wheel.v or ranges.front; keep anything else as values.NAME");
    buffer_append(columns, &column, sizeof column);
    return buffer_ok(columns, error);
}

bool csv_columns_read(const csv_row *header, buffer *columns, problem *error) {
    const size_t count = csv_cell_count(header);
    for (size_t i = 0; i < count; i++)
        if (!add_column(csv_cell(header, i), columns, error))
            return false;
    for (size_t i = 0; i < count; i++)
        if (!check_column(BUFFER_ITEMS(csv_column, columns), count, i, error))
            return false;
    return true;
}
