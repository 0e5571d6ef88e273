#include "server/mission/plots/quantity.h"

#include <math.h>

#include "server/mission/playback.h"
#include "server/mission/registry.h"

#define PART_SIZE (32 * KIB)

static void list(buffer *found, quantity next, const char *member_name, const char *name) {
    text_format(next.name, sizeof next.name, "%s.%s", member_name, name);
    buffer_append(found, &next, sizeof next);
}

void quantities_list(unsigned slots, const buffer *channels, buffer *found) {
    for (size_t i = 0; i < BUFFER_COUNT(channel, channels); i++) {
        const channel *next = &BUFFER_ITEMS(const channel, channels)[i];
        if (next->member != MEMBER_SCANS && next->member != MEMBER_LANDMARKS)
            list(found, (quantity){.kind = QUANTITY_ENTRY, .entry = *next},
                 record_members[next->member].name, next->name);
    }
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        if (slots & SLOT_BIT(slot))
            list(found, (quantity){.kind = QUANTITY_SLOT, .index = slot},
                 record_members[record_slots[slot].member].name, record_slots[slot].name);
    const series_info *mobility = estimators[ESTIMATOR_MOBILITY]->series;
    /* The first column is the status. */
    for (int column = 1; (slots & SLOT_BIT(WHEEL_V)) && mobility->columns[column]; column++)
        list(found, (quantity){.kind = QUANTITY_MOBILITY, .index = column}, mobility->name,
             mobility->columns[column]);
}

/* NaN if the record has none. A flag counts as 0 or 1. */
static double value_in(const record *source, const quantity *wanted) {
    if (wanted->kind == QUANTITY_SLOT)
        return record_has_slot(source, (record_slot)wanted->index) ? source->number[wanted->index]
                                                                   : NAN;
    for (size_t i = 0; i < record_entry_count(source); i++) {
        const record_entry *entry = record_entry_at(source, i);
        if (entry->member != wanted->entry.member || strcmp(entry->name, wanted->entry.name) != 0)
            continue;
        if (entry->type == ENTRY_NUMBERS)
            return entry->count == 1 ? *record_entry_numbers(source, entry) : NAN;
        return entry->type == ENTRY_TEXT ? NAN : (double)(entry->type == ENTRY_TRUE);
    }
    return NAN;
}

typedef struct {
    const plot_source *source;
    cairn_time read_until;
    digest *into;
    buffer frames;
} reading;

static void take(const reading *self, cairn_time t, double value) {
    if (isfinite(value))
        digest_add(self->into, (plot_sample){t, value});
}

static bool read_part(database *db, void *context, problem *error) {
    reading *self = context;
    return log_read(db, self->source->rover_id, self->read_until, PART_SIZE, &self->frames, error);
}

/* `*more` turns false at the end of the log, or past `to`. */
static bool take_frames(reading *self, cairn_time to, record *current, bool *more, problem *error) {
    *more = false;
    frame next;
    for (span rest = buffer_span(&self->frames); rest.length > 0;) {
        if (!packed_next(&rest, &next))
            return packed_refuse_damage(error);
        *more = next.t <= to;
        if (!*more)
            break;
        if (!packed_read(&next, current, error))
            return false;
        self->read_until = next.t;
        take(self, next.t, value_in(current, &self->source->measured));
    }
    return true;
}

static bool read_records(reading *self, cairn_time to, problem *error) {
    record current = {0};
    bool read = true;
    for (bool more = true; read && more && self->read_until < to;)
        read = store_read(self->source->mission->storage, read_part, self, error) &&
               take_frames(self, to, &current, &more, error);
    record_release(&current);
    return read;
}

static void take_row(void *context, buffer *out, cairn_time t, const table_cell *cells) {
    (void)out;
    const reading *self = context;
    take(self, t, cells[self->source->measured.index].number);
}

static bool read_series(reading *self, cairn_time to, problem *error) {
    const playback_request request = {.series = estimators[ESTIMATOR_MOBILITY]->series->name,
                                      .from = self->read_until + 1,
                                      .to = to,
                                      .at = CAIRN_NEVER};
    playback *playing = playback_open_rows(self->source->mission, self->source->who, &request,
                                           (row_sink){take_row, self}, error);
    bool read = playing != NULL;
    for (bool more = true; read && more;)
        read = playback_next(playing, &self->frames, &more, error);
    playback_close(playing);
    return read;
}

bool quantity_read(const plot_source *source, cairn_time from, cairn_time to, digest *into,
                   problem *error) {
    reading work = {source, cairn_time_later(from - 1, CAIRN_DAWN), into, {0}};
    const bool read =
        from > to ||
        (source->measured.kind == QUANTITY_MOBILITY ? read_series : read_records)(&work, to, error);
    buffer_release(&work.frames);
    return read && buffer_ok(&into->stretches, error);
}
