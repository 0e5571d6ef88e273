#include "server/formats/csv_number.h"

#include <ctype.h>

enum { NUMBER_SIZE = 64 };

/* Copies the cell, with typographers' minus signs, spaces and apostrophes made plain. */
static bool copy_plain(span cell, char *text) {
    static const struct {
        const char *typeset;
        char plain;
    } signs[] = {{"\u2212", '-'}, {"\u2013", '-'}, {"\u00a0", ' '}, {"\u202f", ' '},
                 {"\u2009", ' '}, {"\xa0", ' '},   {"\u2019", '\''}};
    if (!span_copy(cell, text, NUMBER_SIZE))
        return false;
    for (char *at = text; *at; at++)
        for (size_t i = 0; (unsigned char)*at >= 0x80 && i < COUNT_OF(signs); i++)
            if (span_starts_with(span_of(at), signs[i].typeset)) {
                const char *rest = at + strlen(signs[i].typeset);
                *at = signs[i].plain;
                memmove(at + 1, rest, strlen(rest) + 1);
            }
    return true;
}

static size_t digit_count(const char *text) {
    size_t count = 0;
    while (isdigit((unsigned char)text[count]))
        count++;
    return count;
}

/* How a number's whole part could be split into thousands. */
typedef struct {
    char group;
    size_t count; /* 0 if it could not. */
    char *first, *end;
} grouping;

static grouping find_groups(char *text) {
    char *start = text + (*text == '-' || *text == '+');
    const size_t lead = digit_count(start);
    grouping found = {start[lead], 0, start + lead, start + lead};
    if (lead < 1 || lead > 3 || *start == '0' || !found.group || !strchr(".,' ", found.group))
        return found;
    for (; *found.end == found.group && digit_count(found.end + 1) == 3; found.end += 4)
        found.count++;
    const bool has_fraction = (*found.end == '.' || *found.end == ',') && *found.end != found.group;
    if (*found.end && !has_fraction)
        found.count = 0;
    return found;
}

static cell_reading settle_mark(csv_notation *self, char mark) {
    if (self->assumed && self->assumed != mark)
        return CELL_OTHER_MARK;
    self->assumed = 0;
    self->mark = mark;
    if (self->group == mark)
        self->group = 0;
    return CELL_NUMBER;
}

/* Returns false if it is no number. `*mark` is its decimal mark, or 0. */
static bool parse(char *text, char *mark, decimal *number) {
    char *found = strpbrk(text, ".,");
    *mark = (char)(found ? *found : 0);
    if (found)
        *found = '.';
    return decimal_parse(span_of(text), number);
}

static cell_reading read_grouped(csv_notation *self, char *text, grouping groups, decimal *number) {
    for (size_t i = 0; i < groups.count; i++) {
        char *at = groups.first + 3 * i;
        memmove(at, at + 1, strlen(at));
    }
    char mark;
    if (!parse(text, &mark, number))
        return CELL_TEXT;
    if (!mark && strchr(".,", groups.group))
        mark = groups.group == '.' ? ',' : '.';
    if (mark && self->mark && mark != self->mark)
        return CELL_OTHER_MARK;
    self->group = groups.group;
    return mark ? settle_mark(self, mark) : CELL_NUMBER;
}

/* 1,234 or 12.500: a whole number in one country, and a fraction in the next. */
static cell_reading assume_fraction(csv_notation *self, char mark) {
    /* Between commas, a comma is the decimal mark only once a number has proved it. */
    const bool usual = self->mark ? mark == self->mark : mark == '.' || self->separator != ',';
    if (!usual || (self->assumed && self->assumed != mark))
        return CELL_AMBIGUOUS;
    if (!self->mark)
        self->assumed = mark;
    return CELL_NUMBER;
}

cell_reading csv_number_read(csv_notation *self, span cell, bool may_be_text, decimal *number) {
    if (self->mark == '.' && decimal_parse(cell, number))
        return CELL_NUMBER;
    char text[NUMBER_SIZE], mark;
    if (!copy_plain(cell, text))
        return CELL_TEXT;
    const grouping groups = find_groups(text);
    if (groups.count > 0) {
        const bool plainly = groups.count > 1 || !strchr(".,", groups.group);
        if (*groups.end || groups.group == self->group || (plainly && !may_be_text))
            return read_grouped(self, text, groups, number);
    }
    if (!parse(text, &mark, number))
        return CELL_TEXT;
    if (!mark)
        return CELL_NUMBER;
    return groups.count > 0 ? assume_fraction(self, mark) : settle_mark(self, mark);
}
