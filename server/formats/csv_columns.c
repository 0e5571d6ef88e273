#include "server/formats/csv_columns.h"

#include <ctype.h>

#include "server/formats/csv_header.h"

#define PATH_RULE "t and dotted paths such as wheel.v or ranges.front"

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

static bool identify(span path, csv_column *column) {
    text_format(column->path, sizeof column->path, "%.*s", (int)path.length, path.start);
    if (path.length == 0 || span_is_in_any_case(path, "t")) {
        column->kind = path.length ? COLUMN_TIME : COLUMN_BLANK;
        return true;
    }
    const span parent = span_split(&path, '.');
    for (column->member = 0; column->member < MEMBER_COUNT; column->member++)
        if (span_is_in_any_case(parent, record_members[column->member].name))
            return member_is_group(column->member) ? identify_slot(path, column)
                                                   : identify_entry(path, column);
    return false;
}

static quantity slot_quantity(record_slot slot) {
    if (slot == POSE_THETA || slot == POSE_SIGMA_THETA || slot == ODOMETRY_THETA)
        return QUANTITY_ANGLE;
    if (slot == GNSS_LAT || slot == GNSS_LON)
        return QUANTITY_DEGREES;
    if (slot == WHEEL_W || slot == MEASURED_W)
        return QUANTITY_TURN_RATE;
    const record_member member = record_slots[slot].member;
    return member == MEMBER_WHEEL || member == MEMBER_MEASURED ? QUANTITY_SPEED : QUANTITY_LENGTH;
}

static quantity quantity_of(const csv_column *column) {
    switch (column->kind) {
    case COLUMN_TIME:
    case COLUMN_DATE:
        return QUANTITY_TIME;
    case COLUMN_SLOT:
        return slot_quantity(column->slot);
    case COLUMN_SCAN_START:
    case COLUMN_SCAN_STEP:
        return QUANTITY_ANGLE;
    case COLUMN_ENTRY:
        return column->member == MEMBER_RANGES || column->member == MEMBER_SCANS ? QUANTITY_LENGTH
                                                                                 : QUANTITY_NONE;
    default:
        return QUANTITY_NONE;
    }
}

static bool set_unit(csv_column *column, span unit, problem *error) {
    column->unit = csv_unit_find(quantity_of(column), unit);
    if (column->unit)
        return true;
    if (quantity_of(column) == QUANTITY_NONE)
        return problem_in_member(error, column->path, "",
                                 "is kept as it is written, so leave out the unit \"%.*s\"",
                                 SPAN_SHOWN(unit));
    buffer known = {0};
    csv_unit_list(quantity_of(column), &known);
    problem_in_member(error, column->path, "",
                      "cannot be in \"%.*s\"; give its unit as --column '%s=%s:UNIT', one of %s",
                      SPAN_SHOWN(unit), column->path, column->title, buffer_text(&known));
    buffer_release(&known);
    return false;
}

/* A unit that the file states is never passed over, except for one that the user has chosen. */
static bool take_stated_unit(csv_column *column, span unit, problem *error) {
    return column->unit_is_chosen || quantity_of(column) == QUANTITY_NONE || unit.length == 0 ||
           span_is(unit, "-") || set_unit(column, unit, error);
}

static csv_column column_for(size_t cell, csv_title title) {
    csv_column column = {.cell = cell};
    text_format(column.title, sizeof column.title, "%.*s", SPAN_SHOWN(title.whole));
    text_make_printable(column.title);
    return column;
}

static bool add(csv_columns *self, const csv_column *column, problem *error) {
    buffer_append(&self->items, column, sizeof *column);
    return buffer_ok(&self->items, error);
}

/* The first column that holds the same as `like`, but is of the given kind; or the count. */
static size_t find_column(const csv_columns *self, const csv_column *like, column_kind kind) {
    size_t i = 0;
    for (; i < csv_column_count(self); i++) {
        const csv_column *column = csv_column_at(self, i);
        if (column->kind == kind && column->member == like->member && column->slot == like->slot &&
            strcmp(column->name, like->name) == 0)
            break;
    }
    return i;
}

static const char *list_titles(const csv_row *header, buffer *list) {
    buffer scratch = {0};
    for (size_t i = 0; i < csv_cell_count(header); i++)
        csv_header_list_add(list, csv_title_at(header, i, &scratch).whole);
    buffer_release(&scratch);
    return buffer_text(list);
}

static bool refuse_choice(const csv_row *header, const char *member, csv_choice choice,
                          problem *error) {
    buffer titles = {0};
    problem_in_member(
        error, member, "", "is to come from \"%.*s\", but %s that name. The columns are %s",
        SPAN_SHOWN(choice.name), choice.matches > 0 ? "several columns have" : "no column has",
        list_titles(header, &titles));
    buffer_release(&titles);
    return false;
}

static bool add_chosen(csv_columns *self, const csv_row *header, const char *member,
                       const char *text, buffer *scratch, problem *error) {
    const csv_choice choice = csv_header_choose(header, text ? text : "");
    const csv_title title = csv_title_at(header, choice.cell, scratch);
    csv_column column = column_for(choice.cell, title);
    if (span_is_in_any_case(span_of(member), "date")) {
        column.kind = COLUMN_DATE;
        text_format(column.path, sizeof column.path, "date");
    } else if (!*member || !identify(span_of(member), &column)) {
        return problem_in_member(error, member, "",
                                 "is not a member that a column can give; those are " PATH_RULE);
    }
    if (choice.matches != 1)
        return refuse_choice(header, member, choice, error);
    column.unit_is_chosen = choice.unit.length > 0;
    return (column.unit_is_chosen ? set_unit(&column, choice.unit, error)
                                  : take_stated_unit(&column, title.unit, error)) &&
           add(self, &column, error);
}

/* The first `chosen` columns are the user's, and take the place of any that hold the same. */
static bool add_titled(csv_columns *self, size_t chosen, size_t cell, csv_title title,
                       problem *error) {
    for (size_t i = 0; i < chosen; i++)
        if (csv_column_at(self, i)->cell == cell)
            return true;
    csv_column column = column_for(cell, title);
    const bool known = identify(title.name, &column) &&
                       (column.member != MEMBER_VALUES || identify(title.whole, &column));
    if (!known || find_column(self, &column, column.kind) < chosen ||
        (chosen > 0 && column.kind == COLUMN_BLANK))
        column.kind = COLUMN_LEFT_OUT;
    return take_stated_unit(&column, title.unit, error) && add(self, &column, error);
}

static bool add_all(csv_columns *self, const csv_row *header, const json_t *choices,
                    problem *error) {
    buffer scratch = {0};
    bool added = true;
    const char *member;
    json_t *choice;
    json_object_foreach((json_t *)choices, member, choice) {
        added =
            added && add_chosen(self, header, member, json_string_value(choice), &scratch, error);
    }
    const size_t chosen = csv_column_count(self);
    for (size_t i = 0; added && i < self->width; i++)
        added = add_titled(self, chosen, i, csv_title_at(header, i, &scratch), error);
    buffer_release(&scratch);
    return added;
}

static bool check_column(csv_columns *self, size_t index, problem *error) {
    csv_column *column = csv_column_at(self, index);
    const size_t count = csv_column_count(self);
    if (column->kind <= COLUMN_LEFT_OUT)
        return true;
    if (find_column(self, column, column->kind) != index)
        return problem_in_member(error, column->path, "", "is the name of two columns");
    self->time = column->kind == COLUMN_TIME ? column : self->time;
    self->date = column->kind == COLUMN_DATE ? column : self->date;
    if (column->member != MEMBER_SCANS)
        return true;
    column->start_column = find_column(self, column, COLUMN_SCAN_START);
    column->step_column = find_column(self, column, COLUMN_SCAN_STEP);
    if (column->start_column == count || column->step_column == count ||
        find_column(self, column, COLUMN_ENTRY) == count)
        return problem_in_member(error, "scans", column->name,
                                 "needs three columns, ending in .start, .step and .ranges");
    return true;
}

static bool refuse_timeless(const csv_columns *self, const csv_row *header, problem *error) {
    const char *likely = "COLUMN";
    for (size_t i = csv_column_count(self); i-- > 0;) {
        const char *title = csv_column_at(self, i)->title;
        if (strcasestr(title, "time") || strcasestr(title, "stamp"))
            likely = title;
    }
    buffer titles = {0};
    problem_set(error, PROBLEM_INVALID,
                "the table has no column \"t\". Say which holds the time, as --column 't=%s', and "
                "what others hold, as --column 'wheel.v=COLUMN:km/h'. The columns are %s",
                likely, list_titles(header, &titles));
    buffer_release(&titles);
    return false;
}

/* With no choices made, a foreign column is refused if nothing else would be read, or if it looks
 * like a misspelt path. */
static bool check_left_out(const csv_columns *self, bool strict, log_notes *notes, problem *error) {
    const char *first = NULL, *dotted = NULL;
    bool reads_any = false;
    buffer titles = {0};
    for (size_t i = 0; i < csv_column_count(self); i++) {
        const csv_column *column = csv_column_at(self, i);
        reads_any |= column->kind >= COLUMN_SLOT;
        if (column->kind != COLUMN_LEFT_OUT || !*column->title)
            continue;
        first = first ? first : column->title;
        if (!dotted && strchr(column->title, '.') && !strchr(column->title, ' '))
            dotted = column->title;
        csv_header_list_add(&titles, span_of(column->title));
    }
    const bool refused =
        first && json_object_size(notes->options.columns) == 0 && (strict || dotted || !reads_any);
    const char *shown = refused && dotted ? dotted : first;
    if (refused)
        problem_in_member(error, shown, "",
                          "is not a known column. Columns are " PATH_RULE "; keep anything else as "
                          "values.NAME, or say what it holds with --column 'MEMBER=%s'",
                          shown);
    else if (first)
        json_object_set_new(notes->warnings, "columns",
                            json_sprintf("these columns were left out: %s. To keep one, say what "
                                         "it holds, as --column 'values.NAME=%s'",
                                         buffer_text(&titles), shown));
    buffer_release(&titles);
    return !refused;
}

static bool is_in_capitals(const char *text) {
    bool has_capital = false;
    for (; *text && !islower((unsigned char)*text); text++)
        has_capital |= isupper((unsigned char)*text) != 0;
    return has_capital && !*text;
}

/* A header that was put in capitals no longer shows how the user's own names were written. */
static void warn_of_capitals(const csv_columns *self, log_notes *notes) {
    for (size_t i = csv_column_count(self); i-- > 0;) {
        const csv_column *column = csv_column_at(self, i);
        if (column->kind == COLUMN_ENTRY && is_in_capitals(column->path) &&
            is_in_capitals(column->name))
            json_object_set_new(notes->warnings, "capitals",
                                json_sprintf("your own names keep their capitals, as %s does; for "
                                             "another spelling use --column '%s.NAME=%s'",
                                             column->name, record_members[column->member].name,
                                             column->title));
    }
}

bool csv_columns_read(csv_columns *self, const csv_row *header, bool strict, log_notes *notes,
                      problem *error) {
    self->width = csv_cell_count(header);
    if (!add_all(self, header, notes->options.columns, error))
        return false;
    for (size_t i = 0; i < csv_column_count(self); i++)
        if (!check_column(self, i, error))
            return false;
    if (!self->time)
        return refuse_timeless(self, header, error);
    warn_of_capitals(self, notes);
    return check_left_out(self, strict, notes, error);
}

bool csv_columns_read_units(csv_columns *self, const csv_row *row, problem *error) {
    buffer scratch = {0};
    bool read = true;
    for (size_t i = 0; read && i < csv_column_count(self); i++) {
        csv_column *column = csv_column_at(self, i);
        span unit = span_trimmed(input_as_utf8(csv_cell(row, column->cell), &scratch));
        if (unit.length >= 2 && (*unit.start == '(' || *unit.start == '['))
            unit = (span){unit.start + 1, unit.length - 2};
        read = take_stated_unit(column, unit, error);
    }
    buffer_release(&scratch);
    return read;
}
