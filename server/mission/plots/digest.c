#include "server/mission/plots/digest.h"

enum { STRETCH_LIMIT = 16384 };

static void join(stretch *self, const stretch *later) {
    self->last_t = later->last_t;
    self->count += later->count;
    if (later->least.value < self->least.value)
        self->least = later->least;
    if (later->greatest.value > self->greatest.value)
        self->greatest = later->greatest;
}

static void halve(digest *self) {
    for (size_t i = 0; i < STRETCH_LIMIT / 2; i++) {
        stretch pair = *digest_at(self, 2 * i);
        join(&pair, digest_at(self, 2 * i + 1));
        *digest_at(self, i) = pair;
    }
    self->stretches.size /= 2;
    self->halvings++;
}

/* Inline, since a first plot calls it for every sample of a log. */
static inline void add(digest *self, stretch whole) {
    const size_t length = digest_length(self);
    self->count += whole.count;
    if (length > 0 && digest_at(self, length - 1)->count < INT64_C(1) << self->halvings) {
        join(digest_at(self, length - 1), &whole);
        return;
    }
    if (length == STRETCH_LIMIT)
        halve(self);
    buffer_append(&self->stretches, &whole, sizeof whole);
}

void digest_add_stretch(digest *self, const stretch *whole) {
    add(self, *whole);
}

void digest_add(digest *self, plot_sample sample) {
    if (self->count == 0)
        self->first = sample;
    self->last = sample;
    add(self, (stretch){sample.t, sample.t, 1, sample, sample});
}

bool digest_can_cut(const digest *self, size_t index) {
    return index == 0 || index == digest_length(self) ||
           digest_at(self, index - 1)->last_t < digest_at(self, index)->first_t;
}

static void append_new(buffer *samples, plot_sample next) {
    const size_t count = BUFFER_COUNT(plot_sample, samples);
    const plot_sample *last = count ? &BUFFER_ITEMS(plot_sample, samples)[count - 1] : NULL;
    if (!last || last->t != next.t || last->value != next.value)
        buffer_append(samples, &next, sizeof next);
}

static void append_extremes(buffer *samples, const stretch *group) {
    const bool rising = group->least.t <= group->greatest.t;
    append_new(samples, rising ? group->least : group->greatest);
    append_new(samples, rising ? group->greatest : group->least);
}

/* Groups are of equal count, not time: a clock that jumps by decades must not empty the plot. */
void digest_reduce(const digest *self, int64_t points, buffer *samples) {
    const size_t length = digest_length(self);
    if (self->count <= points && self->count == (int64_t)length) {
        for (size_t i = 0; i < length; i++)
            buffer_append(samples, &digest_at(self, i)->least, sizeof(plot_sample));
        return;
    }
    const int64_t groups = points > 3 ? points / 2 - 1 : 1;
    const int64_t share = (self->count + groups - 1) / groups;
    append_new(samples, self->first);
    for (size_t i = 0; i < length;) {
        stretch group = *digest_at(self, i++);
        while (i < length && group.count < share)
            join(&group, digest_at(self, i++));
        append_extremes(samples, &group);
    }
    append_new(samples, self->last);
}
