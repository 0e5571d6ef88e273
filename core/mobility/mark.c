#include "core/mobility/mark.h"

#include <stdbool.h>

/* An alarm this near to a stuck stretch is about it: marks are rough, and evidence takes time. */
#define GRACE (3 * CAIRN_SECOND)

/* The first that ends at `t` or later; `count` if none does. */
static size_t first_reaching(const cairn_marks *marks, cairn_time t) {
    size_t low = 0, high = marks->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (marks->items[middle].to < t)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const cairn_mark *cairn_mark_at(const cairn_marks *marks, cairn_time t) {
    const size_t found = first_reaching(marks, t);
    return found < marks->count && marks->items[found].from <= t ? &marks->items[found] : NULL;
}

cairn_score cairn_score_start(const cairn_marks *marks) {
    cairn_score self = {0};
    for (size_t i = 0; i < marks->count; i++)
        self.misses += marks->items[i].label == CAIRN_MARK_STUCK;
    return self;
}

cairn_verdict cairn_score_add(cairn_score *self, const cairn_marks *marks, cairn_time t,
                              cairn_time cleared_t) {
    const bool raised_in_mark = cairn_mark_at(marks, t) != NULL;
    bool hit = false;
    for (size_t i = first_reaching(marks, t - GRACE); i < marks->count; i++) {
        const cairn_mark *mark = &marks->items[i];
        /* A false alarm is not made good by lasting until the rover does get stuck. */
        if (mark->from >
            (raised_in_mark && !hit ? cairn_time_earlier(t + GRACE, cleared_t) : cleared_t))
            break;
        if (mark->label != CAIRN_MARK_STUCK)
            continue;
        hit = true;
        if (i < self->next)
            continue;
        self->next = i + 1;
        self->hits++;
        self->misses--;
        self->total_delay += fmax(cairn_seconds(t - mark->from), 0);
    }
    if (hit)
        return CAIRN_HIT;
    self->false_alarms += raised_in_mark;
    self->unmarked += !raised_in_mark;
    return raised_in_mark ? CAIRN_FALSE_ALARM : CAIRN_UNMARKED;
}
