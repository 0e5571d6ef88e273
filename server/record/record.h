/* One telemetry record, as every reader fills it and every estimator sees it.
 *
 * A record has five *groups* of fixed numbers (pose.x, wheel.v) and five members whose *entries*
 * the user names (scans.lidar, values.battery). It owns its memory and is meant to be reused: start
 * from {0}, call record_clear before each use and record_release at the end. */
#ifndef SERVER_RECORD_RECORD_H
#define SERVER_RECORD_RECORD_H

#include <stdbool.h>
#include <stdint.h>

#include "core/base/time.h"
#include "server/base/buffer.h"

/* The values of these three enums are stored: add at the end, and never renumber. */
typedef enum {
    MEMBER_POSE,
    MEMBER_GNSS,
    MEMBER_ODOMETRY,
    MEMBER_WHEEL,
    MEMBER_MEASURED,
    MEMBER_RANGES,
    MEMBER_SCANS,
    MEMBER_LANDMARKS,
    MEMBER_FIELDS,
    MEMBER_VALUES,
    MEMBER_COUNT,
} record_member;

typedef enum {
    POSE_X,
    POSE_Y,
    POSE_THETA,
    POSE_SIGMA,
    POSE_SIGMA_THETA,
    GNSS_LAT,
    GNSS_LON,
    GNSS_SIGMA,
    ODOMETRY_X,
    ODOMETRY_Y,
    ODOMETRY_THETA,
    WHEEL_V,
    WHEEL_VY,
    WHEEL_W,
    MEASURED_V,
    MEASURED_VY,
    MEASURED_W,
    SLOT_COUNT,
} record_slot;

typedef enum { ENTRY_NUMBERS, ENTRY_TEXT, ENTRY_FALSE, ENTRY_TRUE } entry_type;

#define MEMBER_BIT(member) (1U << (member))
#define SLOT_BIT(slot) (1U << (slot))

#define FIX_MEMBERS (MEMBER_BIT(MEMBER_POSE) | MEMBER_BIT(MEMBER_GNSS))
#define MOTION_MEMBERS                                                                             \
    (MEMBER_BIT(MEMBER_ODOMETRY) | MEMBER_BIT(MEMBER_WHEEL) | MEMBER_BIT(MEMBER_MEASURED))

enum {
    ENTRY_LIMIT = 1024,         /* In one record. */
    ENTRY_NUMBER_LIMIT = 16384, /* Beams in a scan, or landmarks in a list. */
    ENTRY_TEXT_LIMIT = 16384,   /* bytes */
    SCAN_HEAD = 2,              /* A scan's numbers are its start and step, then its ranges. */
};

/* A range, field sample or value is one number; landmarks are range and bearing in turn.
 * NaN stands for null. */
typedef struct {
    record_member member;
    entry_type type;
    char name[NAME_SIZE];
    size_t first, count; /* In the record's `numbers`, or its `text`. */
} record_entry;

typedef struct {
    cairn_time t;              /* CAIRN_NEVER until set. */
    unsigned members;          /* MEMBER_BITs */
    unsigned slots;            /* SLOT_BITs of the numbers given. */
    double number[SLOT_COUNT]; /* 0 where not given. */
    buffer entries, numbers, text;
} record;

typedef struct {
    const char *name;
    record_slot first_slot, end_slot; /* Equal for a member with named entries. */
} member_info;

typedef struct {
    const char *name;
    double low, high;
    record_member member;
    bool required;
} slot_info;

extern const member_info record_members[MEMBER_COUNT];
extern const slot_info record_slots[SLOT_COUNT];

static inline bool member_is_group(record_member member) {
    return record_members[member].first_slot != record_members[member].end_slot;
}

static inline bool record_has(const record *self, record_member member) {
    return (self->members & MEMBER_BIT(member)) != 0;
}

static inline bool record_has_slot(const record *self, record_slot slot) {
    return (self->slots & SLOT_BIT(slot)) != 0;
}

static inline size_t record_entry_count(const record *self) {
    return BUFFER_COUNT(record_entry, &self->entries);
}

static inline const record_entry *record_entry_at(const record *self, size_t index) {
    return &BUFFER_ITEMS(const record_entry, &self->entries)[index];
}

/* May be NULL for an entry of no numbers. */
static inline const double *record_entry_numbers(const record *self, const record_entry *entry) {
    return entry->count ? BUFFER_ITEMS(const double, &self->numbers) + entry->first : NULL;
}

static inline span record_entry_text(const record *self, const record_entry *entry) {
    return (span){buffer_span(&self->text).start + entry->first, entry->count};
}

void record_clear(record *self);
void record_release(record *self);

static inline void record_set(record *self, record_slot slot, double value) {
    self->members |= MEMBER_BIT(record_slots[slot].member);
    self->slots |= SLOT_BIT(slot);
    self->number[slot] = value;
}

/* Starts an entry of no numbers, which the three calls below then fill. */
bool record_add_entry(record *self, record_member member, span name, problem *error);
void record_add_number(record *self, double value);
void record_set_entry_text(record *self, span text);
void record_set_entry_flag(record *self, bool flag);

/* Ends the filling: sorts the entries, and checks all that the interface demands. */
bool record_finish(record *self, problem *error);

#endif
