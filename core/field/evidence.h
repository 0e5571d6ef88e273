/* How well each choice of the hyperparameters explains a field's samples. */
#ifndef CAIRN_FIELD_EVIDENCE_H
#define CAIRN_FIELD_EVIDENCE_H

#include "core/field/samples.h"

/* What the samples alone say of the field, from each one's neighbours along its own track, where
 * drift does not matter. The noise is overstated, as suits tracking. `spacing` is the least between
 * samples. False when out of memory. */
bool cairn_field_gauge(cairn_samples samples, const cairn_track *tracks, cairn_level level,
                       double spacing, cairn_candidate *gauged);

/* Sets the model's candidates to a spread round a gauged one. */
void cairn_field_propose(cairn_field_model *model, cairn_candidate gauged, cairn_level level,
                         bool noise_too);

/* The posterior after so many samples, the last of which is at `t`. */
typedef struct {
    cairn_time t;
    size_t samples;
    double probabilities[CAIRN_CANDIDATE_LIMIT];
} cairn_posterior;

enum { CAIRN_HISTORY_LIMIT = 200 };

typedef struct {
    size_t count;
    cairn_posterior after[CAIRN_HISTORY_LIMIT]; /* The last is after all the samples. */
} cairn_history;

/* Gives the next entry, with its probabilities still to be filled, if one is due after `done` of
 * `total` samples; otherwise NULL. */
cairn_posterior *cairn_history_due(cairn_history *self, size_t done, size_t total, cairn_time t);

/* Takes the tracks as they are. False when out of memory. */
bool cairn_field_weigh(cairn_samples samples, const cairn_track *tracks,
                       const cairn_field_model *model, cairn_history *history);

#endif
