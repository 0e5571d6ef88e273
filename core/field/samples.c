#include "core/field/samples.h"

#include <stdlib.h>

#include "core/base/hash.h"

/* In the range that holds the middle nine tenths of the samples. */
#define WILD 3.0

enum {
    QUANTILE_SAMPLES = 512,
    OWN_NEIGHBOURS = 4,
    SAME_PASS = 10,      /* Samples this close in order are not from another pass. */
    MOST_LOOKED_AT = 96, /* In one bucket, the latest first. */
};

#define NONE UINT32_MAX

static int by_value(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static cairn_level level_of(cairn_samples samples) {
    double mean = 0, squares = 0;
    for (size_t i = 0; i < samples.count; i++)
        mean += samples.items[i].value / (double)samples.count;
    for (size_t i = 0; i < samples.count; i++)
        squares += cairn_square(samples.items[i].value - mean) / (double)samples.count;
    /* What has not been seen to vary may yet, and the less so the more that has been seen. */
    const double size = fabs(mean) > 1e-15 ? fabs(mean) : 1;
    const double unseen = size / cairn_square(cairn_square((double)samples.count));
    return (cairn_level){mean, fmax(sqrt(squares + cairn_square(0.1 * unseen)), 1e-9 * size)};
}

void cairn_samples_tame(cairn_samples *self, cairn_level *level) {
    double sorted[QUANTILE_SAMPLES];
    const size_t count = self->count < QUANTILE_SAMPLES ? self->count : QUANTILE_SAMPLES;
    for (size_t i = 0; i < count; i++)
        sorted[i] = self->items[i * self->count / count].value;
    qsort(sorted, count, sizeof *sorted, by_value);
    const size_t tail = count < 4 ? 0 : 1 + count / 20;
    const double middle = sorted[count / 2],
                 limit = WILD * (sorted[count - 1 - tail] - sorted[tail]);
    size_t kept = 0;
    double before = 0;
    for (size_t i = 0; i < self->count; i++) {
        const double off = fabs(self->items[i].value - middle);
        const double after = i + 1 < self->count ? fabs(self->items[i + 1].value - middle) : 0;
        const bool spike = off > limit && off > 4 * fmax(before, after);
        const bool leap = limit > 0 && off > 3 * limit && off > 8 * before;
        if (spike || leap)
            continue;
        self->items[kept++] = self->items[i];
        before = off;
    }
    self->count = kept;
    *level = level_of(*self);
}

/* Samples by the square that they lie in. */
typedef struct {
    cairn_samples samples;
    const cairn_track *tracks;
    double side;
    size_t bucket_count;
    uint32_t *latest, *earlier;
} buckets;

static uint32_t *bucket_at(const buckets *self, cairn_point place, int dx, int dy) {
    const int64_t x = (int64_t)floor(place.x / self->side) + dx,
                  y = (int64_t)floor(place.y / self->side) + dy;
    /* Squares that touch never share a bucket. */
    const uint64_t block =
        cairn_hash_add(cairn_hash_add(0, (uint64_t)(x >> 2)), (uint64_t)(y >> 2));
    return &self->latest[block % self->bucket_count * 16 + (size_t)(x & 3) * 4 + (size_t)(y & 3)];
}

static bool is_same_pass(cairn_samples samples, size_t index, size_t other) {
    return index - other <= SAME_PASS && samples.items[other].track == samples.items[index].track;
}

/* Keeps the nearest, in order, after those of its own track. */
static void add_other_passes(const buckets *all, size_t index, cairn_neighbours *found) {
    const cairn_point place = cairn_sample_place(all->tracks, all->samples.items[index]);
    const uint32_t own = found->count;
    double squares[CAIRN_NEIGHBOURS] = {0};
    for (int square = 0; square < 9; square++) {
        uint32_t other = *bucket_at(all, place, square % 3 - 1, square / 3 - 1);
        for (int looked = 0; other != NONE && looked < MOST_LOOKED_AT;
             other = all->earlier[other], looked++) {
            const cairn_point there = cairn_sample_place(all->tracks, all->samples.items[other]);
            const double apart = cairn_square(there.x - place.x) + cairn_square(there.y - place.y);
            const bool full = found->count == CAIRN_NEIGHBOURS;
            if (apart >= (full ? squares[CAIRN_NEIGHBOURS - 1] : cairn_square(all->side)) ||
                is_same_pass(all->samples, index, other))
                continue;
            uint32_t at = full ? CAIRN_NEIGHBOURS - 1 : found->count++;
            for (; at > own && squares[at - 1] > apart; at--) {
                squares[at] = squares[at - 1];
                found->of[at] = found->of[at - 1];
            }
            squares[at] = apart;
            found->of[at] = other;
        }
    }
}

static cairn_neighbours own_neighbours(cairn_samples samples, size_t index) {
    static const size_t back[OWN_NEIGHBOURS] = {1, 2, 3, 6};
    cairn_neighbours found = {0};
    for (size_t i = 0;
         i < OWN_NEIGHBOURS && back[i] <= index && is_same_pass(samples, index, index - back[i]);
         i++)
        found.of[found.count++] = (uint32_t)(index - back[i]);
    return found;
}

bool cairn_samples_find_neighbours(cairn_samples self, const cairn_track *tracks, size_t first,
                                   double reach, cairn_neighbours *found) {
    for (size_t i = first; i < self.count; i++)
        found[i] = own_neighbours(self, i);
    if (reach == 0)
        return true;
    buckets all = {
        self, tracks, reach, self.count / 16 + 1, NULL, calloc(self.count + 1, sizeof(uint32_t))};
    all.latest = calloc(16 * all.bucket_count, sizeof(uint32_t));
    const bool ready = all.latest && all.earlier;
    for (size_t i = 0; ready && i < 16 * all.bucket_count; i++)
        all.latest[i] = NONE;
    for (size_t i = 0; ready && i < self.count; i++) {
        if (i >= first)
            add_other_passes(&all, i, &found[i]);
        uint32_t *latest = bucket_at(&all, cairn_sample_place(tracks, self.items[i]), 0, 0);
        all.earlier[i] = *latest;
        *latest = (uint32_t)i;
    }
    free(all.latest);
    free(all.earlier);
    return ready;
}

cairn_neighbourhood cairn_samples_round(cairn_samples self, const cairn_track *tracks, size_t index,
                                        const cairn_neighbours *neighbours, double mean) {
    cairn_neighbourhood near = {.count = neighbours->count};
    for (size_t i = 0; i < near.count; i++) {
        near.places[i] = cairn_sample_place(tracks, self.items[neighbours->of[i]]);
        near.values[i] = self.items[neighbours->of[i]].value - mean;
    }
    near.places[near.count] = cairn_sample_place(tracks, self.items[index]);
    return near;
}
