#include "server/mission/routes/duties.h"

#include "server/mission/routes/shelf.h"
#include "server/record/packed.h"

static duty *duty_at(const duties *self, size_t index) {
    return &BUFFER_ITEMS(duty, &self->list)[index];
}

void duties_release(duties *self) {
    for (size_t i = 0; i < BUFFER_COUNT(duty, &self->list); i++)
        taught_route_release(duty_at(self, i)->route);
    buffer_release(&self->list);
}

bool duties_load(duties *self, database *db, int64_t rover, cairn_time after, span frames,
                 problem *error) {
    duties_release(self);
    cairn_time until = after;
    for (frame next; packed_next(&frames, &next);)
        until = next.t;
    buffer stored = {0};
    tasks_between(db, rover, after, until, &stored);
    bool read = buffer_ok(&stored, error);
    for (size_t i = 0; read && i < BUFFER_COUNT(stored_task, &stored); i++) {
        duty next = {.given.stored = BUFFER_ITEMS(stored_task, &stored)[i]};
        read = task_read_stored(&next.given, error);
        buffer_append(&self->list, &next, sizeof next);
    }
    buffer_release(&stored);
    return read && buffer_ok(&self->list, error);
}

bool duties_fetch_routes(duties *self, route_shelf *shelf, problem *error) {
    for (size_t i = 0; i < BUFFER_COUNT(duty, &self->list); i++) {
        duty *next = duty_at(self, i);
        if (next->given.kind == TASK_REPEAT &&
            !(next->route = route_shelf_get(shelf, next->given.stored.route_id, error)))
            return false;
    }
    return true;
}

const duty *duties_repeat_at(const duties *self, cairn_time t) {
    for (size_t i = self ? BUFFER_COUNT(duty, &self->list) : 0; i-- > 0;)
        if (duty_at(self, i)->given.stored.from <= t)
            return duty_at(self, i)->route ? duty_at(self, i) : NULL;
    return NULL;
}
