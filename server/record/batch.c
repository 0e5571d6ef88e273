#include "server/record/batch.h"

batch batch_empty(void) {
    return (batch){.fix.t = CAIRN_NEVER};
}

first_fix first_fix_of(first_fix a, first_fix b) {
    if (a.t != b.t)
        return a.t < b.t ? a : b;
    return (a.lat != b.lat ? a.lat < b.lat : a.lon < b.lon) ? a : b;
}

bool batch_add(batch *self, const record *next, problem *error) {
    for (size_t i = 0; i < record_entry_count(next); i++) {
        const record_entry *entry = record_entry_at(next, i);
        if (!channels_add(&self->channels, entry->member, entry->name, error))
            return false;
    }
    if (record_has(next, MEMBER_GNSS))
        self->fix = first_fix_of(
            self->fix, (first_fix){next->t, next->number[GNSS_LAT], next->number[GNSS_LON]});
    self->slots |= next->slots;
    self->members |= next->members;
    self->count++;
    packed_write(&self->packed, next);
    return buffer_ok(&self->packed, error);
}

void batch_release(batch *self) {
    buffer_release(&self->packed);
    buffer_release(&self->channels);
}
