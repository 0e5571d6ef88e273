#include "server/record/record.h"

#include <math.h>
#include <stdlib.h>

#define ANGLE_LIMIT 1e6 /* rad; headings that are never wrapped grow large. */
#define SPEED_LIMIT 1e4 /* m/s and rad/s */

const member_info record_members[MEMBER_COUNT] = {
    [MEMBER_POSE] = {"pose", POSE_X, GNSS_LAT},
    [MEMBER_GNSS] = {"gnss", GNSS_LAT, ODOMETRY_X},
    [MEMBER_ODOMETRY] = {"odometry", ODOMETRY_X, WHEEL_V},
    [MEMBER_WHEEL] = {"wheel", WHEEL_V, MEASURED_V},
    [MEMBER_MEASURED] = {"measured", MEASURED_V, SLOT_COUNT},
    [MEMBER_RANGES] = {.name = "ranges"},
    [MEMBER_SCANS] = {.name = "scans"},
    [MEMBER_LANDMARKS] = {.name = "landmarks"},
    [MEMBER_FIELDS] = {.name = "fields"},
    [MEMBER_VALUES] = {.name = "values"},
};

const slot_info record_slots[SLOT_COUNT] = {
    [POSE_X] = {"x", -COORDINATE_LIMIT, COORDINATE_LIMIT, MEMBER_POSE, true},
    [POSE_Y] = {"y", -COORDINATE_LIMIT, COORDINATE_LIMIT, MEMBER_POSE, true},
    [POSE_THETA] = {"theta", -ANGLE_LIMIT, ANGLE_LIMIT, MEMBER_POSE, false},
    [POSE_SIGMA] = {"sigma", 0, COORDINATE_LIMIT, MEMBER_POSE, false},
    [POSE_SIGMA_THETA] = {"sigma_theta", 0, ANGLE_LIMIT, MEMBER_POSE, false},
    [GNSS_LAT] = {"lat", -90, 90, MEMBER_GNSS, true},
    [GNSS_LON] = {"lon", -180, 360, MEMBER_GNSS, true},
    [GNSS_SIGMA] = {"sigma", 0, COORDINATE_LIMIT, MEMBER_GNSS, false},
    [ODOMETRY_X] = {"x", -COORDINATE_LIMIT, COORDINATE_LIMIT, MEMBER_ODOMETRY, true},
    [ODOMETRY_Y] = {"y", -COORDINATE_LIMIT, COORDINATE_LIMIT, MEMBER_ODOMETRY, true},
    [ODOMETRY_THETA] = {"theta", -ANGLE_LIMIT, ANGLE_LIMIT, MEMBER_ODOMETRY, true},
    [WHEEL_V] = {"v", -SPEED_LIMIT, SPEED_LIMIT, MEMBER_WHEEL, true},
    [WHEEL_VY] = {"vy", -SPEED_LIMIT, SPEED_LIMIT, MEMBER_WHEEL, false},
    [WHEEL_W] = {"w", -SPEED_LIMIT, SPEED_LIMIT, MEMBER_WHEEL, false},
    [MEASURED_V] = {"v", -SPEED_LIMIT, SPEED_LIMIT, MEMBER_MEASURED, true},
    [MEASURED_VY] = {"vy", -SPEED_LIMIT, SPEED_LIMIT, MEMBER_MEASURED, false},
    [MEASURED_W] = {"w", -SPEED_LIMIT, SPEED_LIMIT, MEMBER_MEASURED, false},
};

void record_clear(record *self) {
    self->t = CAIRN_NEVER;
    self->members = self->slots = 0;
    memset(self->number, 0, sizeof self->number);
    self->entries.size = self->numbers.size = self->text.size = 0;
}

void record_release(record *self) {
    buffer_release(&self->entries);
    buffer_release(&self->numbers);
    buffer_release(&self->text);
}

/* Housekeeping names come from spreadsheets and buses, so any short text will do for them. */
static bool is_entry_name(record_member member, span name) {
    return member == MEMBER_VALUES ? name.length > 0 && text_is_utf8(name) : text_is_name(name);
}

bool record_add_entry(record *self, record_member member, span name, problem *error) {
    const char *parent = record_members[member].name;
    record_entry entry = {.member = member, .first = BUFFER_COUNT(double, &self->numbers)};
    if (!is_entry_name(member, name) || !span_copy(name, entry.name, sizeof entry.name))
        return problem_in_member(error, parent, "", "has the name \"%.*s\", which must be %s",
                                 SPAN_SHOWN(name),
                                 member == MEMBER_VALUES ? "1 to 64 bytes of UTF-8" : NAME_RULE);
    if (record_entry_count(self) == ENTRY_LIMIT)
        return problem_in_member(error, parent, entry.name,
                                 "is past the limit of %d named entries in a record", ENTRY_LIMIT);
    self->members |= MEMBER_BIT(member);
    buffer_append(&self->entries, &entry, sizeof entry);
    return buffer_ok(&self->entries, error);
}

static record_entry *last_entry(record *self) {
    return &BUFFER_ITEMS(record_entry, &self->entries)[record_entry_count(self) - 1];
}

void record_add_number(record *self, double value) {
    /* An entry past every limit is refused later; it must not take memory first. */
    if (last_entry(self)->count++ <= (size_t)2 * ENTRY_NUMBER_LIMIT)
        buffer_append(&self->numbers, &value, sizeof value);
}

void record_set_entry_text(record *self, span text) {
    record_entry *entry = last_entry(self);
    entry->type = ENTRY_TEXT;
    entry->first = self->text.size;
    entry->count = text.length;
    buffer_append(&self->text, text.start, text.length);
}

void record_set_entry_flag(record *self, bool flag) {
    last_entry(self)->type = flag ? ENTRY_TRUE : ENTRY_FALSE;
}

static bool check_slots(const record *self, problem *error) {
    for (record_slot slot = 0; slot < SLOT_COUNT; slot++) {
        const slot_info *info = &record_slots[slot];
        const char *parent = record_members[info->member].name;
        const double value = self->number[slot];
        if (info->required && record_has(self, info->member) && !record_has_slot(self, slot))
            return problem_in_member(error, parent, info->name, "is missing");
        if (!(value >= info->low && value <= info->high))
            return problem_in_member(error, parent, info->name,
                                     "must be a number from %g to %g, not %g", info->low,
                                     info->high, value);
    }
    return true;
}

/* The checks below return a complaint, or NULL. */

static const char *scan_fault(const double *numbers, size_t count) {
    if (count < SCAN_HEAD || !(fabs(numbers[0]) <= ANGLE_LIMIT && fabs(numbers[1]) <= ANGLE_LIMIT))
        return "needs \"start\" and \"step\", in radians";
    return count - SCAN_HEAD > ENTRY_NUMBER_LIMIT ? "has more than 16384 beams" : NULL;
}

static const char *landmarks_fault(const double *numbers, size_t count) {
    if (count / 2 > ENTRY_NUMBER_LIMIT)
        return "has more than 16384 landmarks";
    for (size_t i = 0; i + 1 < count; i += 2)
        if (!(numbers[i] >= 0 && numbers[i] <= COORDINATE_LIMIT &&
              fabs(numbers[i + 1]) <= ANGLE_LIMIT))
            return "must be [range, bearing] pairs of finite numbers, with no range below 0";
    return NULL;
}

/* Only damage in the store gives an entry a shape that its member cannot have. */
static bool has_its_members_shape(const record_entry *entry) {
    if (entry->type != ENTRY_NUMBERS)
        return entry->member == MEMBER_VALUES;
    if (entry->member == MEMBER_LANDMARKS)
        return entry->count % 2 == 0;
    return entry->member == MEMBER_SCANS || entry->count == 1;
}

static const char *entry_fault(const record *self, const record_entry *entry) {
    if (!has_its_members_shape(entry))
        return "is of the wrong kind";
    if (entry->type == ENTRY_TEXT)
        return entry->count > ENTRY_TEXT_LIMIT ? "is longer than 16384 bytes"
               : !text_is_utf8(record_entry_text(self, entry))
                   ? "is not UTF-8; save the file as UTF-8"
                   : NULL;
    const double *numbers = record_entry_numbers(self, entry);
    if (entry->member == MEMBER_SCANS)
        return scan_fault(numbers, entry->count);
    if (entry->member == MEMBER_LANDMARKS)
        return landmarks_fault(numbers, entry->count);
    if (entry->member != MEMBER_RANGES && numbers && isinf(numbers[0]))
        return "must be a finite number, or null for no sample";
    return NULL;
}

static int by_member_and_name(const void *first, const void *second) {
    const record_entry *a = first, *b = second;
    return a->member != b->member ? (int)a->member - (int)b->member : strcmp(a->name, b->name);
}

bool record_finish(record *self, problem *error) {
    if (!buffer_ok(&self->numbers, error) || !buffer_ok(&self->text, error))
        return false;
    if (self->t == CAIRN_NEVER)
        return problem_in_member(error, "t", "", "is missing: every record needs its time");
    const size_t count = record_entry_count(self);
    if (count > 1)
        qsort(self->entries.data, count, sizeof(record_entry), by_member_and_name);
    for (size_t i = 0; i < count; i++) {
        const record_entry *entry = record_entry_at(self, i);
        const bool repeated = i > 0 && by_member_and_name(entry - 1, entry) == 0;
        const char *fault = repeated ? "is given twice" : entry_fault(self, entry);
        if (fault)
            return problem_in_member(error, record_members[entry->member].name, entry->name, "%s",
                                     fault);
    }
    return check_slots(self, error);
}
