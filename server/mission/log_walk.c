#include "server/mission/log_walk.h"

#include "server/store/log.h"

/* Parts start small, for a short stretch, and grow so that a long one takes few reads. */
#define FIRST_PART_SIZE (16 * KIB)
#define LARGEST_PART_SIZE (256 * KIB)

typedef struct {
    int64_t rover;
    cairn_time after, to;
    size_t part_size;
    buffer part;
} walk;

static bool read_part(database *db, void *context, problem *error) {
    walk *self = context;
    log_summary log;
    if (!log_read_summary(db, self->rover, &log, error))
        return false;
    self->to = cairn_time_earlier(self->to, log.last_t);
    return log_read(db, self->rover, self->after, self->part_size, &self->part, error);
}

static bool visit_part(walk *self, frame_visitor *visit, void *context, problem *error) {
    frame next;
    for (span rest = buffer_span(&self->part); rest.length > 0;) {
        if (!packed_next(&rest, &next))
            return packed_refuse_damage(error);
        self->after = next.t;
        if (next.t > self->to)
            break;
        if (!visit(context, &next, error))
            return false;
    }
    return true;
}

bool log_walk(store *storage, log_stretch wanted, frame_visitor *visit, void *context,
              problem *error) {
    walk self = {.rover = wanted.rover,
                 .after = cairn_time_later(wanted.from - 1, CAIRN_DAWN),
                 .to = wanted.to,
                 .part_size = FIRST_PART_SIZE};
    bool walked;
    do {
        walked = store_read(storage, read_part, &self, error) &&
                 visit_part(&self, visit, context, error);
        self.part_size *= self.part_size < LARGEST_PART_SIZE ? 2 : 1;
    } while (walked && self.part.size > 0 && self.after < self.to);
    buffer_release(&self.part);
    return walked;
}
