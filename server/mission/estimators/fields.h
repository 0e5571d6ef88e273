/* The fields estimator. It keeps one rover's track and samples, and smooths them as they come,
 * which corrects that rover's pose. What all the rovers say together is solved in
 * fields/solution.h. */
#ifndef SERVER_MISSION_ESTIMATORS_FIELDS_H
#define SERVER_MISSION_ESTIMATORS_FIELDS_H

#include "core/base/array.h"
#include "core/field/smoother.h"
#include "server/mission/fields/marking.h"

enum { MARK_LIMIT = 50000 };

/* The pose at a mark, as it was then known: without the fields' help, and with it. */
typedef struct {
    placement plain, filtered;
} mark_poses;

typedef struct {
    field_outline is;
    cairn_point last_taken; /* By the plain pose. */
    double mean;
    cairn_candidate gauged; /* Its length is 0 until it is. */
} sampled_field;

enum { LIST_MARKS, LIST_POINTS, LIST_POSES, LIST_SAMPLES, LIST_COUNT = LIST_SAMPLES + FIELD_LIMIT };

typedef struct {
    marking marker;
    double bias, bias_sigma;
    bool smoothed;      /* Ever. */
    size_t exact_marks; /* How many of the latest have an exact fix. */
    uint64_t left_off;
    uint64_t hash; /* Of the marks and samples. */
    size_t field_count;
    sampled_field fields[FIELD_LIMIT];
    /* Of cairn_track_mark, cairn_track_point and mark_poses; then each field's cairn_samples. */
    cairn_array lists[LIST_COUNT];
} field_survey;

cairn_track field_survey_track(const field_survey *self);

/* What `plain` becomes, given how a mark's pose was corrected. */
placement placement_corrected(mark_poses at_mark, placement plain);

placement placement_of(const cairn_track_mark *mark, const cairn_track_point *point);

/* In fields/field_layers.c and fields/track_series.c. */
extern const layer_info field_layers[];
extern const hindsight corrected_poses, smoothed_poses;

#endif
