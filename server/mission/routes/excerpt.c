#include "server/mission/routes/excerpt.h"

#define LESSON_SIZE_LIMIT (64 * MIB)

typedef struct {
    buffer *out;
    cairn_time first_t, last_t; /* Of the records met; CAIRN_NEVER and CAIRN_DAWN before any. */
    cairn_time written_t;
    buffer entries;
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

static bool take_record(void *context, const frame *next, problem *error) {
    excerpt *self = context;
    if (!packed_read(next, &self->current, error))
        return false;
    const bool is_first = self->first_t == CAIRN_NEVER;
    self->first_t = cairn_time_earlier(self->first_t, next->t);
    self->last_t = next->t;
    const record kept = reduced(self);
    return !(kept.members || is_first) || write_record(self, &kept, error);
}

static bool finish(excerpt *self, problem *error) {
    if (self->first_t == CAIRN_NEVER)
        return problem_set(error, PROBLEM_INVALID, "the rover has no records in the stretch");
    return self->written_t == self->last_t ||
           write_record(self, &(record){.t = self->last_t}, error);
}

bool excerpt_take(store *storage, log_stretch *stretch, buffer *frames, problem *error) {
    excerpt self = {.out = frames, .first_t = CAIRN_NEVER, .last_t = CAIRN_DAWN};
    const bool taken =
        log_walk(storage, *stretch, take_record, &self, error) && finish(&self, error);
    *stretch = (log_stretch){stretch->rover, self.first_t, self.last_t};
    record_release(&self.current);
    buffer_release(&self.entries);
    return taken;
}
