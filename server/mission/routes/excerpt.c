#include "server/mission/routes/excerpt.h"

#include "server/record/packed.h"
#include "server/store/log.h"

#define PART_SIZE (256 * KIB)

typedef struct {
    log_stretch wanted;
    buffer *out;
    cairn_time first_t, last_t; /* Of the records met; CAIRN_NEVER and CAIRN_DAWN before any. */
    cairn_time written_t, read_until;
    buffer part, entries;
    record current;
} excerpt;

/* Borrows from the present record, and from `entries`. */
static record reduced(excerpt *self) {
    record kept = self->current;
    kept.members &= MOTION_MEMBERS | MEMBER_BIT(MEMBER_LANDMARKS);
    for (record_slot slot = 0; slot < SLOT_COUNT; slot++)
        if (!record_has(&kept, record_slots[slot].member))
            kept.slots &= ~SLOT_BIT(slot);
    self->entries.size = 0;
    for (size_t i = 0; i < record_entry_count(&kept); i++)
        if (record_entry_at(&kept, i)->member == MEMBER_LANDMARKS)
            buffer_append(&self->entries, record_entry_at(&kept, i), sizeof(record_entry));
    kept.entries = self->entries;
    return kept;
}

static bool write_record(excerpt *self, const record *kept, problem *error) {
    packed_write(self->out, kept);
    self->written_t = kept->t;
    return buffer_ok(&self->entries, error) && buffer_ok(self->out, error) &&
           (self->out->size <= LESSON_SIZE_LIMIT ||
            problem_set(error, PROBLEM_INVALID,
                        "a route's motion and landmarks take at most %zu MiB, and the stretch "
                        "passes that at t = %.6f; teach it in parts, with \"from\" and \"to\"",
                        LESSON_SIZE_LIMIT / MIB, cairn_seconds(kept->t)));
}

static bool take_record(excerpt *self, span *frames, problem *error) {
    frame next;
    if (!packed_next(frames, &next))
        return packed_refuse_damage(error);
    self->read_until = next.t;
    if (next.t > self->wanted.to)
        return true;
    if (!packed_read(&next, &self->current, error))
        return false;
    const bool is_first = self->first_t == CAIRN_NEVER;
    self->first_t = cairn_time_earlier(self->first_t, next.t);
    self->last_t = next.t;
    const record kept = reduced(self);
    return !(kept.members || is_first) || write_record(self, &kept, error);
}

static bool take_all(database *db, void *context, problem *error) {
    excerpt *self = context;
    log_summary still_there;
    if (!log_read_summary(db, self->wanted.rover, &still_there, error))
        return false;
    do {
        if (!log_read(db, self->wanted.rover, self->read_until, PART_SIZE, &self->part, error))
            return false;
        for (span rest = buffer_span(&self->part); rest.length > 0;)
            if (!take_record(self, &rest, error))
                return false;
    } while (self->part.size > 0 && self->read_until < self->wanted.to);
    if (self->first_t == CAIRN_NEVER)
        return problem_set(error, PROBLEM_INVALID, "the rover has no records in the stretch");
    return self->written_t == self->last_t ||
           write_record(self, &(record){.t = self->last_t}, error);
}

bool excerpt_take(store *storage, log_stretch *stretch, buffer *frames, problem *error) {
    excerpt self = {.wanted = *stretch,
                    .out = frames,
                    .first_t = CAIRN_NEVER,
                    .last_t = CAIRN_DAWN,
                    .read_until = cairn_time_later(stretch->from - 1, CAIRN_DAWN)};
    const bool taken = store_read(storage, take_all, &self, error);
    *stretch = (log_stretch){stretch->rover, self.first_t, self.last_t};
    record_release(&self.current);
    buffer_release(&self.entries);
    buffer_release(&self.part);
    return taken;
}
