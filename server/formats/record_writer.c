#include "server/formats/record_writer.h"

#include <math.h>

#include "server/base/decimal.h"
#include "server/base/json.h"
#include "server/formats/csv.h"

#define TEN(lead)                                                                                  \
    lead "0" lead "1" lead "2" lead "3" lead "4" lead "5" lead "6" lead "7" lead "8" lead "9"
#define HUNDRED(lead)                                                                              \
    TEN(lead "0")                                                                                  \
    TEN(lead "1")                                                                                  \
    TEN(lead "2")                                                                                  \
    TEN(lead "3")                                                                                  \
    TEN(lead "4") TEN(lead "5") TEN(lead "6") TEN(lead "7") TEN(lead "8") TEN(lead "9")

/* From 000 to 999, and room to read past the last. */
static const char triples[] = HUNDRED("0") HUNDRED("1") HUNDRED("2") HUNDRED("3") HUNDRED("4")
    HUNDRED("5") HUNDRED("6") HUNDRED("7") HUNDRED("8") HUNDRED("9") "  ";

enum { RANGE_ROOM = 12 }; /* For a comma, and all that put_range may touch. */

/* Writes what decimal_write would, three digits at a time, since ranges are most of a log's text.
 * Returns the end, or NULL unless the value is whole millionths from 0 up to 1000. */
static inline char *put_range(char *to, double value) {
    if (!(value >= 0 && value < 1000))
        return NULL;
    const uint32_t millionths = (uint32_t)(value * 1e6 + 0.5);
    if (millionths / 1e6 != value)
        return NULL;
    const size_t whole = millionths / 1000000, fraction = millionths % 1000000;
    const size_t digits = 1U + (whole >= 10) + (whole >= 100);
    memcpy(to, &triples[3 * whole + 3 - digits], 4);
    to += digits;
    *to = '.';
    memcpy(to + 1, &triples[3 * (fraction / 1000)], 4);
    memcpy(to + 4, &triples[3 * (fraction % 1000)], 4);
    if (fraction == 0)
        return to;
    for (to += 7; to[-1] == '0';)
        to--;
    return to;
}

static void write_json_number(buffer *out, double value) {
    if (isfinite(value))
        decimal_write(out, value);
    else
        buffer_print(out, isnan(value) ? "null" : value > 0 ? "\"inf\"" : "\"-inf\"");
}

/* Writes each with a comma after it, up to the first that put_range cannot. Returns how many. */
static size_t write_ranges(buffer *out, const double *numbers, size_t count) {
    char *to = buffer_reserve(out, count * RANGE_ROOM);
    if (!to)
        return count;
    size_t written = 0;
    for (char *end; written < count && (end = put_range(to, numbers[written])); written++) {
        *end = ',';
        to = end + 1;
    }
    out->size = (size_t)(to - out->data);
    return written;
}

static void write_json_numbers(buffer *out, const double *numbers, size_t count) {
    buffer_put(out, '[');
    for (size_t i = 0; i < count; i++) {
        i += write_ranges(out, numbers + i, count - i);
        if (i < count) {
            write_json_number(out, numbers[i]);
            buffer_put(out, ',');
        }
    }
    out->size -= count > 0 && !out->failed;
    buffer_put(out, ']');
}

/* A scan's ranges, or landmarks' pairs. */
static void write_json_list(buffer *out, const record *source, const record_entry *entry) {
    const double *numbers = record_entry_numbers(source, entry);
    if (entry->member == MEMBER_SCANS) {
        write_json_numbers(out, numbers + SCAN_HEAD, entry->count - SCAN_HEAD);
        return;
    }
    buffer_put(out, '[');
    for (size_t i = 0; i + 1 < entry->count; i += 2) {
        if (i > 0)
            buffer_put(out, ',');
        write_json_numbers(out, numbers + i, 2);
    }
    buffer_put(out, ']');
}

static double first_number(const record *source, const record_entry *entry) {
    return entry->count > 0 ? *record_entry_numbers(source, entry) : NAN;
}

static void write_json_entry(buffer *out, const record *source, const record_entry *entry) {
    if (entry->type == ENTRY_TEXT) {
        json_write_text(out, record_entry_text(source, entry));
    } else if (entry->type != ENTRY_NUMBERS) {
        buffer_print(out, entry->type == ENTRY_TRUE ? "true" : "false");
    } else if (entry->member == MEMBER_SCANS) {
        buffer_print(out, "{\"start\":");
        decimal_write(out, record_entry_numbers(source, entry)[0]);
        buffer_print(out, ",\"step\":");
        decimal_write(out, record_entry_numbers(source, entry)[1]);
        buffer_print(out, ",\"ranges\":");
        write_json_list(out, source, entry);
        buffer_put(out, '}');
    } else if (entry->member == MEMBER_LANDMARKS) {
        write_json_list(out, source, entry);
    } else {
        write_json_number(out, first_number(source, entry));
    }
}

/* Writes `*lead`, which is the opening brace at first and a comma after, and the name. */
static void write_json_name(buffer *out, char *lead, const char *name) {
    buffer_put(out, *lead);
    json_write_text(out, span_of(name));
    buffer_put(out, ':');
    *lead = ',';
}

static void write_json_member(buffer *out, const record *source, record_member member) {
    const member_info *info = &record_members[member];
    char lead = '{';
    for (record_slot slot = info->first_slot; slot < info->end_slot; slot++)
        if (record_has_slot(source, slot)) {
            write_json_name(out, &lead, record_slots[slot].name);
            decimal_write(out, source->number[slot]);
        }
    for (size_t i = 0; i < record_entry_count(source); i++) {
        const record_entry *entry = record_entry_at(source, i);
        if (entry->member == member) {
            write_json_name(out, &lead, entry->name);
            write_json_entry(out, source, entry);
        }
    }
    buffer_put(out, '}');
}

void record_write_json(buffer *out, const record *source) {
    char lead = '{';
    write_json_name(out, &lead, "t");
    time_write(out, source->t);
    for (record_member member = 0; member < MEMBER_COUNT; member++)
        if (record_has(source, member)) {
            write_json_name(out, &lead, record_members[member].name);
            write_json_member(out, source, member);
        }
    buffer_print(out, "}\n");
}

static void write_csv_title(buffer *out, record_member member, const char *name, const char *part) {
    char title[2 * NAME_SIZE];
    text_format(title, sizeof title, "%s.%s%s", record_members[member].name, name, part);
    buffer_put(out, ',');
    csv_write_text(out, span_of(title));
}

void record_write_csv_header(buffer *out, const csv_layout *layout) {
    buffer_put(out, 't');
    for (record_slot slot = 0; slot < SLOT_COUNT; slot++)
        if (layout->slots & SLOT_BIT(slot))
            write_csv_title(out, record_slots[slot].member, record_slots[slot].name, "");
    for (size_t i = 0; i < BUFFER_COUNT(channel, &layout->channels); i++) {
        const channel *column = &BUFFER_ITEMS(const channel, &layout->channels)[i];
        if (column->member == MEMBER_SCANS) {
            write_csv_title(out, column->member, column->name, ".start");
            write_csv_title(out, column->member, column->name, ".step");
        }
        write_csv_title(out, column->member, column->name,
                        column->member == MEMBER_SCANS ? ".ranges" : "");
    }
    buffer_print(out, "\r\n");
}

static void write_csv_list(buffer *out, const record *source, const record_entry *entry) {
    for (size_t i = 0; entry->member == MEMBER_SCANS && i < SCAN_HEAD; i++) {
        decimal_write(out, record_entry_numbers(source, entry)[i]);
        buffer_put(out, ',');
    }
    buffer list = {0};
    write_json_list(&list, source, entry);
    csv_write_text(out, buffer_span(&list));
    out->failed |= list.failed;
    buffer_release(&list);
}

static void write_csv_entry(buffer *out, const record *source, const record_entry *entry) {
    if (entry->type == ENTRY_TEXT) {
        csv_write_text(out, record_entry_text(source, entry));
    } else if (entry->type != ENTRY_NUMBERS) {
        write_json_entry(out, source, entry);
    } else if (entry->member == MEMBER_SCANS || entry->member == MEMBER_LANDMARKS) {
        write_csv_list(out, source, entry);
    } else {
        const double value = first_number(source, entry);
        if (isfinite(value))
            decimal_write(out, value);
        else
            csv_write_text(out, span_of(isnan(value) ? "NaN" : value > 0 ? "inf" : "-inf"));
    }
}

static void write_empty_cells(buffer *out, const csv_layout *layout, size_t from, size_t to) {
    for (size_t i = from; i < to; i++)
        buffer_print(out, BUFFER_ITEMS(const channel, &layout->channels)[i].member == MEMBER_SCANS
                              ? ",,,"
                              : ",");
}

void record_write_csv(buffer *out, const csv_layout *layout, const record *source) {
    time_write(out, source->t);
    for (record_slot slot = 0; slot < SLOT_COUNT; slot++) {
        if (layout->slots & SLOT_BIT(slot))
            buffer_put(out, ',');
        if (layout->slots & source->slots & SLOT_BIT(slot))
            decimal_write(out, source->number[slot]);
    }
    size_t written = 0, column;
    for (size_t i = 0; i < record_entry_count(source); i++) {
        const record_entry *entry = record_entry_at(source, i);
        if (!channels_find(&layout->channels, entry->member, entry->name, &column))
            continue;
        write_empty_cells(out, layout, written, column);
        buffer_put(out, ',');
        write_csv_entry(out, source, entry);
        written = column + 1;
    }
    write_empty_cells(out, layout, written, BUFFER_COUNT(channel, &layout->channels));
    buffer_print(out, "\r\n");
}
