#include "server/formats/json_record.h"

#include <math.h>

#include "server/base/calendar.h"
#include "server/formats/input.h"

#define RANGE_FORMS "metres, \"inf\", \"-inf\" or null"

static bool refuse_entry(json_scanner *in, const record *out, const char *complaint) {
    const record_entry *entry = record_entry_at(out, record_entry_count(out) - 1);
    return problem_in_member(in->error, record_members[entry->member].name, entry->name, "%s",
                             complaint);
}

static bool refuse_unknown(json_scanner *in, const char *parent, span name, const char *known) {
    char shown[80];
    text_format(shown, sizeof shown, "%.*s", SPAN_SHOWN(name));
    return problem_in_member(in->error, parent, shown, "is not a known member; use %s", known);
}

/* Quoted numbers are not read, since in `values` they could not be told from text. */
static const char *quotes_hint(const json_token *token) {
    decimal number;
    return token->type == TOKEN_TEXT && decimal_parse(token->text, &number)
               ? "; write numbers with no quotes"
               : "";
}

/* In any case. The first letter is tried first, since this runs for every member. */
static bool is_named(span name, const char *known) {
    return name.length > 0 && (*name.start | ' ') == *known &&
           (span_is(name, known) || span_is_in_any_case(name, known));
}

static bool as_range(const json_token *token, double *range) {
    if (token->type == TOKEN_TEXT)
        return decimal_parse_special(span_trimmed(token->text), range);
    if (token->type != TOKEN_NUMBER && token->type != TOKEN_NULL)
        return false;
    *range = token->number.value;
    return true;
}

/* Reads the opening bracket of what the record's last entry must be. */
static bool open_in_entry(json_scanner *in, const record *out, token_type type,
                          const char *complaint) {
    json_token token;
    return scanner_value(in, &token) && (token.type == type || refuse_entry(in, out, complaint));
}

bool json_record_read_ranges(json_scanner *in, record *out) {
    static const char complaint[] = "needs \"ranges\" as an array of " RANGE_FORMS;
    bool more = open_in_entry(in, out, TOKEN_ARRAY, complaint);
    for (size_t index = 0; more && scanner_next_item(in, &index, &more);) {
        json_token token;
        double range;
        if (!more)
            return true;
        if (!scanner_value(in, &token))
            return false;
        if (!as_range(&token, &range))
            return refuse_entry(in, out, complaint);
        record_add_number(out, range);
    }
    return false;
}

static bool read_landmark(json_scanner *in, record *out, const char *complaint) {
    bool more = open_in_entry(in, out, TOKEN_ARRAY, complaint);
    for (size_t index = 0; more && scanner_next_item(in, &index, &more);) {
        json_token token;
        if (!more)
            return index == 2 || refuse_entry(in, out, complaint);
        if (!scanner_value(in, &token))
            return false;
        if (token.type != TOKEN_NUMBER)
            return refuse_entry(in, out, complaint);
        record_add_number(out, token.number.value);
    }
    return false;
}

bool json_record_read_landmarks(json_scanner *in, record *out) {
    static const char complaint[] = "must be an array of [range, bearing] pairs";
    bool more = open_in_entry(in, out, TOKEN_ARRAY, complaint);
    for (size_t index = 0; more && scanner_next_item(in, &index, &more);) {
        if (!more)
            return true;
        if (!read_landmark(in, out, complaint))
            return false;
    }
    return false;
}

static bool read_scan_angle(json_scanner *in, record *out, size_t position) {
    json_token token;
    if (!scanner_value(in, &token))
        return false;
    if (!buffer_ok(&out->numbers, in->error))
        return false;
    BUFFER_ITEMS(double, &out->numbers)
    [position] = token.type == TOKEN_NUMBER ? token.number.value : NAN;
    return token.type == TOKEN_NUMBER ||
           refuse_entry(in, out, "needs \"start\" and \"step\" as numbers");
}

static bool read_scan(json_scanner *in, record *out) {
    static const char complaint[] =
        "must have \"start\", \"step\" and \"ranges\", once each, and no more";
    static const char *const parts[] = {"start", "step", "ranges"};
    const size_t head = BUFFER_COUNT(double, &out->numbers);
    record_add_number(out, NAN);
    record_add_number(out, NAN);
    unsigned seen = 0;
    span name;
    bool more = open_in_entry(in, out, TOKEN_OBJECT, complaint);
    for (size_t index = 0; more && scanner_next_member(in, &index, &name, &more);) {
        if (!more)
            return index == COUNT_OF(parts) || refuse_entry(in, out, complaint);
        size_t part = 0;
        while (part < COUNT_OF(parts) && !is_named(name, parts[part]))
            part++;
        if (part == COUNT_OF(parts) || seen & 1U << part)
            return refuse_entry(in, out, complaint);
        seen |= 1U << part;
        if (!(part < SCAN_HEAD ? read_scan_angle(in, out, head + part)
                               : json_record_read_ranges(in, out)))
            return false;
    }
    return false;
}

static void set_text(record *out, span text) {
    buffer scratch = {0};
    record_set_entry_text(out, input_as_utf8(text, &scratch));
    buffer_release(&scratch);
}

/* JSON has no infinity to give back, so a housekeeping value keeps it as text. */
static bool read_value(json_scanner *in, const json_token *token, record *out) {
    if (token->type == TOKEN_OBJECT || token->type == TOKEN_ARRAY)
        return refuse_entry(in, out, "must be a number, text, true, false or null");
    if (token->type == TOKEN_TEXT)
        set_text(out, token->text);
    else if (token->type == TOKEN_TRUE || token->type == TOKEN_FALSE)
        record_set_entry_flag(out, token->type == TOKEN_TRUE);
    else if (isinf(token->number.value))
        set_text(out, span_of(token->number.value > 0 ? "inf" : "-inf"));
    else
        record_add_number(out, token->number.value);
    return true;
}

static bool read_entry(json_scanner *in, record_member member, record *out) {
    if (member == MEMBER_SCANS)
        return read_scan(in, out);
    if (member == MEMBER_LANDMARKS)
        return json_record_read_landmarks(in, out);
    json_token token;
    double number;
    if (!scanner_value(in, &token))
        return false;
    if (member == MEMBER_VALUES)
        return read_value(in, &token, out);
    if (!as_range(&token, &number))
        return refuse_entry(
            in, out, member == MEMBER_RANGES ? "must be " RANGE_FORMS : "must be a number or null");
    record_add_number(out, number);
    return true;
}

static bool refuse_unknown_slot(json_scanner *in, const member_info *group, span name) {
    buffer known = {0};
    for (record_slot slot = group->first_slot; slot < group->end_slot; slot++)
        buffer_list_add(&known, record_slots[slot].name);
    refuse_unknown(in, group->name, name, buffer_text(&known));
    buffer_release(&known);
    return false;
}

static bool read_slot(json_scanner *in, const member_info *group, span name, record *out) {
    record_slot slot = group->first_slot;
    while (slot < group->end_slot && !is_named(name, record_slots[slot].name))
        slot++;
    if (slot == group->end_slot)
        return refuse_unknown_slot(in, group, name);
    json_token token;
    if (!scanner_value(in, &token))
        return false;
    if (record_has_slot(out, slot))
        return problem_in_member(in->error, group->name, record_slots[slot].name, "is given twice");
    if (token.type == TOKEN_NUMBER)
        record_set(out, slot, token.number.value);
    else if (token.type != TOKEN_NULL)
        return problem_in_member(in->error, group->name, record_slots[slot].name,
                                 "must be a number%s", quotes_hint(&token));
    return true;
}

static bool add_entry(json_scanner *in, record_member member, span name, record *out) {
    buffer scratch = {0};
    const bool added = record_add_entry(
        out, member, member == MEMBER_VALUES ? input_as_utf8(name, &scratch) : name, in->error);
    buffer_release(&scratch);
    return added;
}

static bool read_member(json_scanner *in, record_member member, record *out) {
    const member_info *info = &record_members[member];
    json_token token;
    if (!scanner_value(in, &token))
        return false;
    if (token.type != TOKEN_OBJECT)
        return token.type == TOKEN_NULL ||
               problem_in_member(in->error, info->name, "", "must be an object");
    if (record_has(out, member))
        return problem_in_member(in->error, info->name, "", "is given twice");
    if (member_is_group(member))
        out->members |= MEMBER_BIT(member);
    span name;
    bool more;
    for (size_t index = 0; scanner_next_member(in, &index, &name, &more);) {
        if (!more)
            return true;
        if (!(member_is_group(member)
                  ? read_slot(in, info, name, out)
                  : add_entry(in, member, name, out) && read_entry(in, member, out)))
            return false;
    }
    return false;
}

static bool read_time(json_scanner *in, record *out) {
    json_token token;
    if (!scanner_value(in, &token))
        return false;
    if (out->t != CAIRN_NEVER)
        return problem_in_member(in->error, "t", "", "is given twice");
    return (token.type == TOKEN_NUMBER && decimal_to_time(&token.number, &out->t)) ||
           (token.type == TOKEN_TEXT && calendar_parse(span_trimmed(token.text), &out->t)) ||
           problem_in_member(in->error, "t", "", TIME_COMPLAINT "%s", quotes_hint(&token));
}

static bool read_named(json_scanner *in, span name, record *out) {
    if (is_named(name, "t"))
        return read_time(in, out);
    for (record_member member = 0; member < MEMBER_COUNT; member++)
        if (is_named(name, record_members[member].name))
            return read_member(in, member, out);
    return refuse_unknown(in, "", name,
                          "t, pose, gnss, odometry, wheel, measured, ranges, scans, landmarks, "
                          "fields, or values for anything else");
}

bool json_record_read(json_scanner *in, record *out) {
    if (scanner_peek(in) != '{')
        return in->at == in->end
                   ? scanner_expected(in, "a record")
                   : problem_set(in->error, PROBLEM_MALFORMED,
                                 "a record must be a JSON object, such as {\"t\": 0}");
    in->at++;
    span name;
    bool more;
    for (size_t index = 0; scanner_next_member(in, &index, &name, &more);) {
        if (!more)
            return true;
        if (!read_named(in, name, out))
            return false;
    }
    return false;
}
