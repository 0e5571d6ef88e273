/* Any number of samples in bounded memory. They fall in *stretches* of about equal count, each of
 * which keeps its least and its greatest, so that no peak is lost. Start from {0}. */
#ifndef SERVER_MISSION_PLOTS_DIGEST_H
#define SERVER_MISSION_PLOTS_DIGEST_H

#include "core/base/time.h"
#include "server/base/buffer.h"

typedef struct {
    cairn_time t;
    double value;
} plot_sample;

typedef struct {
    cairn_time first_t, last_t;
    int64_t count;
    plot_sample least, greatest;
} stretch;

typedef struct {
    buffer stretches;
    int halvings; /* While it is 0, each stretch is one sample. */
    int64_t count;
    plot_sample first, last; /* Of those that came singly. */
} digest;

/* In order of time. Lack of memory shows in `stretches`. */
void digest_add(digest *self, plot_sample sample);
void digest_add_stretch(digest *self, const stretch *whole);

static inline size_t digest_length(const digest *self) {
    return BUFFER_COUNT(stretch, &self->stretches);
}

static inline stretch *digest_at(const digest *self, size_t index) {
    return &BUFFER_ITEMS(stretch, &self->stretches)[index];
}

/* Whether no time has samples both before a stretch and in it. */
bool digest_can_cut(const digest *self, size_t index);

/* Appends up to about `points` plot_samples: all there are, or both ends and the extremes. */
void digest_reduce(const digest *self, int64_t points, buffer *samples);

#endif
