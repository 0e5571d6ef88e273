#include "server/mission/estimators/gaps.h"

#include "server/base/json.h"

#define SHORTEST_GAP (5 * CAIRN_SECOND)

enum { GAP_LIMIT = 64 };

/* The times of the records on either side. */
typedef struct {
    cairn_time from, to;
} gap;

typedef struct {
    cairn_time last_t;
    size_t count;
    gap at[GAP_LIMIT + 1];
} gaps;

static bool start(void *state, const settings *with) {
    (void)with;
    ((gaps *)state)->last_t = CAIRN_NEVER;
    return true;
}

static void drop_shortest(gaps *self) {
    gap *shortest = self->at;
    for (gap *next = self->at; next < self->at + self->count; next++)
        if (next->to - next->from < shortest->to - shortest->from)
            shortest = next;
    self->count--;
    memmove(shortest, shortest + 1, (size_t)(self->at + self->count - shortest) * sizeof(gap));
}

static bool step(void *state, const step_context *context) {
    gaps *self = state;
    if (context->now->t - SHORTEST_GAP > self->last_t)
        self->at[self->count++] = (gap){self->last_t, context->now->t};
    if (self->count > GAP_LIMIT)
        drop_shortest(self);
    self->last_t = context->now->t;
    return true;
}

json_t *gaps_json(const void *state) {
    const gaps *self = state;
    json_t *shown = json_array();
    for (size_t i = 0; i < self->count; i++)
        json_array_append_new(
            shown, json_pack("[o, o]", json_time(self->at[i].from), json_time(self->at[i].to)));
    return shown;
}

const estimator gaps_estimator = {
    .home = LANE_MOTION, .size = sizeof(gaps), .start = start, .step = step};
