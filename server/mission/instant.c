#include "server/mission/instant.h"

#include <stdlib.h>

static bool gather_frames(instant *self, span *frames, problem *error) {
    frame next;
    self->frames.size = 0;
    for (span rest = *frames; packed_next(&rest, &next); *frames = rest) {
        if (self->frames.size > 0 && next.t != self->t)
            break;
        self->t = next.t;
        buffer_append(&self->frames, &next, sizeof next);
    }
    self->count = BUFFER_COUNT(frame, &self->frames);
    if (self->count > 1)
        qsort(self->frames.data, self->count, sizeof(frame), packed_compare);
    return buffer_ok(&self->frames, error) && (self->count > 0 || packed_refuse_damage(error));
}

bool instant_take(instant *self, span *frames, problem *error) {
    if (!gather_frames(self, frames, error))
        return false;
    while (BUFFER_COUNT(record, &self->records) < self->count && !self->records.failed)
        buffer_append(&self->records, &(record){0}, sizeof(record));
    if (!buffer_ok(&self->records, error))
        return false;
    self->members = 0;
    for (size_t i = 0; i < self->count; i++) {
        record *next = &BUFFER_ITEMS(record, &self->records)[i];
        if (!packed_read(&BUFFER_ITEMS(const frame, &self->frames)[i], next, error))
            return false;
        self->members |= next->members;
    }
    return true;
}

const record *instant_find(const instant *self, record_member member) {
    for (size_t i = 0; i < self->count; i++)
        if (record_has(instant_record(self, i), member))
            return instant_record(self, i);
    return NULL;
}

const cairn_twist *instant_twist(const instant *self, record_member member, cairn_twist *twist) {
    const record *found = instant_find(self, member);
    if (!found)
        return NULL;
    const double *numbers = &found->number[record_members[member].first_slot];
    *twist = (cairn_twist){numbers[0], numbers[1], numbers[2]};
    return twist;
}

cairn_motion instant_motion(const instant *self, reported_motion *room) {
    const record *reckoned = instant_find(self, MEMBER_ODOMETRY);
    if (reckoned)
        room->odometry = (cairn_pose){reckoned->number[ODOMETRY_X], reckoned->number[ODOMETRY_Y],
                                      reckoned->number[ODOMETRY_THETA]};
    return (cairn_motion){.odometry = reckoned ? &room->odometry : NULL,
                          .wheel = instant_twist(self, MEMBER_WHEEL, &room->wheel),
                          .measured = instant_twist(self, MEMBER_MEASURED, &room->measured)};
}

void instant_release(instant *self) {
    for (size_t i = 0; i < BUFFER_COUNT(record, &self->records); i++)
        record_release(&BUFFER_ITEMS(record, &self->records)[i]);
    buffer_release(&self->records);
    buffer_release(&self->frames);
}
