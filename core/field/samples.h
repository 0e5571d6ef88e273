/* The samples of one field, on the tracks of the rovers that took them. */
#ifndef CAIRN_FIELD_SAMPLES_H
#define CAIRN_FIELD_SAMPLES_H

#include "core/field/prediction.h"
#include "core/field/track.h"

typedef struct {
    const cairn_track_mark *marks;
    cairn_track_point *points; /* One for each mark. */
    size_t count;
    double bias, bias_sigma; /* rad/m: the estimate, and its prior. */
} cairn_track;

typedef struct {
    uint32_t track, mark;
    double value;
} cairn_sample;

typedef struct {
    cairn_sample *items; /* By track, and then by mark. */
    size_t count;
} cairn_samples;

static inline cairn_point cairn_sample_place(const cairn_track *tracks, cairn_sample sample) {
    return tracks[sample.track].points[sample.mark].position;
}

typedef struct {
    double mean, spread; /* The spread is above 0, even for a constant field. */
} cairn_level;

/* Takes out wild samples, and describes the rest. A sample is wild if it is far from most, and
 * either alone or reached in one leap. There is at least one. */
void cairn_samples_tame(cairn_samples *self, cairn_level *level);

/* The earlier samples from which each is predicted: a few just before it on its own track, and the
 * nearest from other passes. */
typedef struct {
    uint32_t count;
    uint32_t of[CAIRN_NEIGHBOURS];
} cairn_neighbours;

/* Fills those of the samples from `first` on, looking as far as `reach`; with a reach of 0, along
 * each one's own track alone. False when out of memory. */
bool cairn_samples_find_neighbours(cairn_samples self, const cairn_track *tracks, size_t first,
                                   double reach, cairn_neighbours *found);

cairn_neighbourhood cairn_samples_round(cairn_samples self, const cairn_track *tracks, size_t index,
                                        const cairn_neighbours *neighbours, double mean);

#endif
