#include "server/mission/plots/quantity.h"

#include <math.h>

#include "server/mission/log_walk.h"
#include "server/mission/playback.h"
#include "server/mission/registry.h"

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

typedef struct {
    const quantity *measured;
    span entry_name;
    digest *into;
} reading;

static void take(const reading *self, cairn_time t, double value) {
    if (isfinite(value))
        digest_add(self->into, (plot_sample){t, value});
}

static bool take_frame(void *context, const frame *next, problem *error) {
    const reading *self = context;
    const quantity *wanted = self->measured;
    double value;
    if (!(wanted->kind == QUANTITY_SLOT
              ? packed_peek_slot(next, (record_slot)wanted->index, &value)
              : packed_peek_entry(next, wanted->entry.member, self->entry_name, &value)))
        return packed_refuse_damage(error);
    take(self, next->t, value);
    return true;
}

static void take_row(void *context, buffer *out, cairn_time t, const table_cell *cells) {
    (void)out;
    const reading *self = context;
    take(self, t, cells[self->measured->index].number);
}

static bool read_series(reading *self, const plot_source *source, log_stretch wanted,
                        problem *error) {
    const playback_request request = {.series = estimators[ESTIMATOR_MOBILITY]->series->name,
                                      .from = wanted.from,
                                      .to = wanted.to,
                                      .at = CAIRN_NEVER};
    playback *playing = playback_open_rows(source->mission, source->who, &request,
                                           (row_sink){take_row, self}, error);
    buffer nothing = {0};
    bool read = playing != NULL;
    for (bool more = true; read && more;)
        read = playback_next(playing, &nothing, &more, error);
    playback_close(playing);
    return read;
}

bool quantity_read(const plot_source *source, cairn_time from, cairn_time to, digest *into,
                   problem *error) {
    if (from > to)
        return buffer_ok(&into->stretches, error);
    reading work = {&source->measured, span_of(source->measured.entry.name), into};
    const log_stretch wanted = {source->rover_id, from, to};
    const bool read = source->measured.kind == QUANTITY_MOBILITY
                          ? read_series(&work, source, wanted, error)
                          : log_walk(source->mission->storage, wanted, take_frame, &work, error);
    return read && buffer_ok(&into->stretches, error);
}
