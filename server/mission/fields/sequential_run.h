/* Runs the published filter over all the rovers' samples of a field, in time order. It goes on from
 * where it was if the samples that it has had are still the first, and otherwise starts again. */
#ifndef SERVER_MISSION_FIELDS_SEQUENTIAL_RUN_H
#define SERVER_MISSION_FIELDS_SEQUENTIAL_RUN_H

#include "core/base/array.h"
#include "core/field/drift.h"
#include "core/field/evidence.h"
#include "core/field/sequential.h"
#include "server/mission/fields/field_description.h"

typedef struct {
    cairn_drift drift; /* At the last mark that it has passed. */
    size_t passed;
    cairn_array points; /* Those after the last sample are only predicted. */
} filtered_track;

/* Start from {0}. */
typedef struct {
    cairn_sequential *filter;
    uint64_t hash; /* Of the model, and of all that it has had. */
    size_t track_count;
    filtered_track *tracks;
    cairn_array posteriors; /* After each sample, a probability for each candidate. */
} sequential_run;

/* False when out of memory. The model fits. */
bool sequential_run_advance(sequential_run *self, const cairn_field_model *model,
                            cairn_samples samples, const cairn_track *tracks, size_t track_count,
                            cairn_history *history);

/* One for each of the track's marks. */
static inline const cairn_track_point *sequential_run_points(const sequential_run *self,
                                                             size_t track) {
    return self->tracks[track].points.items;
}

void sequential_run_release(sequential_run *self);

#endif
