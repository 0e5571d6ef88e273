#include "server/mission/fields/sequential_run.h"

#include <stdlib.h>

#include "core/base/hash.h"

typedef struct {
    cairn_time t;
    size_t order;
    cairn_sample sample;
    uint64_t hash; /* Of all that comes before it, and of itself. */
} timed_sample;

void sequential_run_release(sequential_run *self) {
    cairn_sequential_destroy(self->filter);
    for (size_t i = 0; self->tracks && i < self->track_count; i++)
        cairn_array_release(&self->tracks[i].points);
    free(self->tracks);
    cairn_array_release(&self->posteriors);
    *self = (sequential_run){0};
}

static int by_time(const void *first, const void *second) {
    const timed_sample *a = first, *b = second;
    return a->t != b->t ? (a->t > b->t) - (a->t < b->t)
                        : (a->order > b->order) - (a->order < b->order);
}

/* For what has no padding, or had it zeroed. */
static uint64_t hash_words(uint64_t hash, const void *bytes, size_t size) {
    for (size_t at = 0; at < size; at += sizeof hash) {
        uint64_t word;
        memcpy(&word, (const char *)bytes + at, sizeof word);
        hash = cairn_hash_add(hash, word);
    }
    return hash;
}

static uint64_t hash_model(const cairn_field_model *model, size_t track_count) {
    const cairn_lattice lattice = model->lattice;
    const double numbers[] = {lattice.origin.x,      lattice.origin.y,       lattice.resolution,
                              (double)lattice.width, (double)lattice.height, lattice.wrap,
                              model->mean,           (double)track_count};
    return hash_words(hash_words(0, numbers, sizeof numbers), model->candidates,
                      model->candidate_count * sizeof(cairn_candidate));
}

/* NULL when out of memory. */
static timed_sample *in_time_order(cairn_samples samples, const cairn_track *tracks,
                                   uint64_t hash) {
    timed_sample *all = calloc(samples.count, sizeof *all);
    if (!all)
        return NULL;
    for (size_t i = 0; i < samples.count; i++) {
        const cairn_sample sample = samples.items[i];
        const cairn_track *track = &tracks[sample.track];
        const size_t from =
            i > 0 && samples.items[i - 1].track == sample.track ? samples.items[i - 1].mark : 0;
        const uint64_t own = hash_words(
            cairn_hash_add_number(hash_words(0, &sample, sizeof sample), track->bias_sigma),
            &track->marks[from], (sample.mark - from + 1) * sizeof(cairn_track_mark));
        all[i] = (timed_sample){track->marks[sample.mark].t, i, sample, own};
    }
    qsort(all, samples.count, sizeof *all, by_time);
    for (size_t i = 0; i < samples.count; i++)
        hash = all[i].hash = cairn_hash_add(hash, all[i].hash);
    return all;
}

static bool restart(sequential_run *self, const cairn_field_model *model, const cairn_track *tracks,
                    size_t track_count) {
    sequential_run_release(self);
    self->tracks = calloc(track_count, sizeof *self->tracks);
    self->track_count = track_count;
    for (size_t i = 0; self->tracks && i < track_count; i++)
        self->tracks[i].drift = cairn_drift_start(tracks[i].bias_sigma);
    return self->tracks && cairn_sequential_create(model, &self->filter) == CAIRN_OK;
}

/* There is a point for every mark. */
static void pass_marks(filtered_track *self, const cairn_track *track, size_t end) {
    for (; self->passed < end; self->passed++) {
        cairn_drift_advance(&self->drift, &track->marks[self->passed]);
        ((cairn_track_point *)self->points.items)[self->passed] = cairn_drift_point(&self->drift);
    }
}

static bool take_sample(sequential_run *self, const timed_sample *next, const cairn_track *tracks,
                        size_t candidates) {
    double *posterior = cairn_array_extend(&self->posteriors, candidates * sizeof(double), 1);
    if (!posterior)
        return false;
    filtered_track *own = &self->tracks[next->sample.track];
    pass_marks(own, &tracks[next->sample.track], next->sample.mark + 1);
    cairn_track_point where = cairn_drift_point(&own->drift);
    cairn_sequential_update(self->filter, &where, next->sample.value);
    cairn_drift_absorb(&own->drift, where);
    ((cairn_track_point *)own->points.items)[next->sample.mark] = cairn_drift_point(&own->drift);
    cairn_sequential_posterior(self->filter, posterior);
    self->hash = next->hash;
    return true;
}

static bool make_room(filtered_track *self, size_t marks) {
    self->points.count = self->passed;
    return cairn_array_extend(&self->points, sizeof(cairn_track_point), marks - self->passed) !=
           NULL;
}

bool sequential_run_advance(sequential_run *self, const cairn_field_model *model,
                            cairn_samples samples, const cairn_track *tracks, size_t track_count,
                            cairn_history *history) {
    timed_sample *all = in_time_order(samples, tracks, hash_model(model, track_count));
    const size_t had = self->posteriors.count, candidates = model->candidate_count;
    bool sound = all && ((had > 0 && had <= samples.count && all[had - 1].hash == self->hash) ||
                         restart(self, model, tracks, track_count));
    for (size_t i = 0; sound && i < track_count; i++)
        sound = make_room(&self->tracks[i], tracks[i].count);
    history->count = 0;
    for (size_t i = 0; sound && i < samples.count; i++) {
        sound = i < self->posteriors.count || take_sample(self, &all[i], tracks, candidates);
        cairn_posterior *due =
            sound ? cairn_history_due(history, i + 1, samples.count, all[i].t) : NULL;
        if (due)
            memcpy(due->probabilities, (const double *)self->posteriors.items + i * candidates,
                   candidates * sizeof(double));
    }
    for (size_t i = 0; sound && i < track_count; i++) {
        filtered_track ahead = self->tracks[i];
        pass_marks(&ahead, &tracks[i], tracks[i].count);
    }
    free(all);
    if (!sound)
        sequential_run_release(self);
    return sound;
}
