#include "server/mission/estimators/fields.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "server/base/json.h"

/* In a field's cells: the least between its samples, and the most between marks. */
#define SAMPLE_SPACING 0.9
#define MARK_SPACING 10.0

#define LARGEST_VALUE 1e15 /* Beyond it a variance would not fit a map. */

static size_t item_size(int list) {
    static const size_t sizes[] = {sizeof(cairn_track_mark), sizeof(cairn_track_point),
                                   sizeof(mark_poses)};
    return list < LIST_SAMPLES ? sizes[list] : sizeof(cairn_sample);
}

static bool start(void *state, const settings *with) {
    ((field_survey *)state)->bias_sigma = with->rover.pose.noise.bias;
    return true;
}

cairn_track field_survey_track(const field_survey *self) {
    return (cairn_track){self->lists[LIST_MARKS].items, self->lists[LIST_POINTS].items,
                         self->lists[LIST_MARKS].count, self->bias, self->bias_sigma};
}

placement placement_corrected(mark_poses at_mark, placement plain) {
    const double gain = at_mark.plain.sigma > 0 ? at_mark.filtered.sigma / at_mark.plain.sigma : 1;
    return (placement){cairn_pose_compose(at_mark.filtered.pose,
                                          cairn_pose_between(at_mark.plain.pose, plain.pose)),
                       gain * plain.sigma};
}

placement placement_of(const cairn_track_mark *mark, const cairn_track_point *point) {
    return (placement){
        {point->position.x, point->position.y, cairn_angle_wrap(mark->heading + point->skew)},
        sqrt((point->xx + point->yy) / 2)};
}

/* Copies a field's samples without the wild ones. The caller frees them. */
static bool prepare_field(field_survey *self, size_t index, bool gauge_again,
                          cairn_smoothed_field *out) {
    sampled_field *field = &self->fields[index];
    const cairn_array *raw = &self->lists[LIST_SAMPLES + index];
    out->samples = (cairn_samples){malloc(raw->count * sizeof(cairn_sample)), raw->count};
    if (!out->samples.items)
        return false;
    memcpy(out->samples.items, raw->items, raw->count * sizeof(cairn_sample));
    cairn_level level;
    cairn_samples_tame(&out->samples, &level);
    if (gauge_again || field->gauged.length == 0) {
        const cairn_track track = field_survey_track(self);
        field->mean = level.mean;
        if (!cairn_field_gauge(out->samples, &track, level, field->is.resolution, &field->gauged))
            return false;
    }
    out->mean = field->mean;
    out->gauged = field->gauged;
    return true;
}

static bool smooth_if_due(field_survey *self) {
    cairn_track track = field_survey_track(self);
    const size_t due = cairn_smoother_due(track.count);
    if (due <= self->exact_marks)
        return true;
    cairn_smoothed_field fields[FIELD_LIMIT];
    size_t count = 0;
    bool sound = true;
    for (size_t i = 0; sound && i < self->field_count; i++)
        if (self->fields[i].is.method == FIELD_SMOOTHER && self->lists[LIST_SAMPLES + i].count > 0)
            sound = prepare_field(self, i, due == track.count, &fields[count++]);
    sound = sound &&
            (count == 0 ||
             cairn_smoother_refit((cairn_smoothing){&track, 1, fields, count}, due) == CAIRN_OK);
    self->bias = track.bias;
    self->smoothed |= count > 0;
    while (count > 0)
        free(fields[--count].samples.items);
    return sound;
}

/* A mark with a fix starts from the pose filter, which has had the benefit of it. */
static void guess_last_point(field_survey *self) {
    cairn_track track = field_survey_track(self);
    const cairn_track_mark *mark = &track.marks[track.count - 1];
    cairn_track_point *point = &track.points[track.count - 1];
    cairn_track_extend(&track);
    self->exact_marks = mark->fix_weight >= CAIRN_EXACT_WEIGHT ? self->exact_marks + 1 : 0;
    if (track.count == 1 || mark->fix_weight == 0)
        return;
    const placement plain = self->marker.plain;
    *point = (cairn_track_point){
        cairn_position(plain.pose),
        point->skew + cairn_angle_wrap(plain.pose.theta - mark->heading - point->skew),
        cairn_square(plain.sigma), 0, cairn_square(plain.sigma)};
}

static bool add_mark(field_survey *self, const step_context *context) {
    for (int list = 0; list < LIST_SAMPLES; list++)
        if (!cairn_array_extend(&self->lists[list], item_size(list), 1))
            return false;
    const size_t last = self->lists[LIST_MARKS].count - 1;
    cairn_track_mark *mark = (cairn_track_mark *)self->lists[LIST_MARKS].items + last;
    *mark = marking_cut(&self->marker, context);
    const double numbers[] = {(double)mark->t,   mark->step.x,         mark->step.y,
                              mark->length,      mark->heading,        mark->fix.x,
                              mark->fix.y,       mark->fix_weight,     mark->fixed_skew,
                              mark->skew_weight, mark->position_doubt, mark->skew_doubt,
                              self->bias_sigma};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        self->hash = cairn_hash_add_number(self->hash, numbers[i]);
    guess_last_point(self);
    if (!smooth_if_due(self))
        return false;
    const placement plain = self->marker.plain;
    const bool helped = self->exact_marks == 0 && self->smoothed;
    ((mark_poses *)self->lists[LIST_POSES].items)[last] = (mark_poses){
        plain, helped
                   ? placement_of(mark, (cairn_track_point *)self->lists[LIST_POINTS].items + last)
                   : plain};
    return true;
}

/* NULL past the limit. */
static sampled_field *field_named(field_survey *self, const char *name, const settings *with) {
    for (size_t i = 0; i < self->field_count; i++)
        if (strcmp(self->fields[i].is.name, name) == 0)
            return &self->fields[i];
    if (self->field_count == FIELD_LIMIT)
        return NULL;
    self->fields[self->field_count] =
        (sampled_field){.is = field_outline_of(&with->fields, name, with->resolution),
                        .last_taken = {INFINITY, INFINITY}};
    return &self->fields[self->field_count++];
}

/* A sample belongs to the mark that is about to be made. `*taken` says that one must be. */
static bool offer_sample(field_survey *self, const record_entry *entry, double value,
                         const settings *with, bool *taken) {
    if (!(fabs(value) <= LARGEST_VALUE))
        return true;
    sampled_field *field = field_named(self, entry->name, with);
    if (!field || self->lists[LIST_MARKS].count == MARK_LIMIT) {
        self->left_off++;
        return true;
    }
    const cairn_point place = cairn_position(self->marker.plain.pose);
    if (field->is.method == FIELD_SMOOTHER &&
        cairn_distance(field->last_taken, place) < SAMPLE_SPACING * field->is.resolution)
        return true;
    const size_t index = (size_t)(field - self->fields);
    cairn_sample *sample = CAIRN_ARRAY_EXTEND(cairn_sample, &self->lists[LIST_SAMPLES + index], 1);
    if (!sample)
        return false;
    *sample = (cairn_sample){0, (uint32_t)self->lists[LIST_MARKS].count, value};
    self->hash = cairn_hash_add_number(cairn_hash_add(self->hash, index), value);
    field->last_taken = place;
    return *taken = true;
}

static bool step(void *state, const step_context *context) {
    field_survey *self = state;
    if (!(context->now->members & ~MEMBER_BIT(MEMBER_VALUES)) ||
        !marking_step(&self->marker, context))
        return true;
    const double spacing = MARK_SPACING * (self->field_count ? self->fields[0].is.resolution
                                                             : context->settings->resolution);
    bool wanted = !self->marker.has_marked || (self->marker.next.length > spacing &&
                                               self->lists[LIST_MARKS].count < MARK_LIMIT);
    for (size_t r = 0; r < context->now->count; r++) {
        const record *source = instant_record(context->now, r);
        for (size_t i = 0; i < record_entry_count(source); i++) {
            const record_entry *entry = record_entry_at(source, i);
            if (entry->member == MEMBER_FIELDS &&
                !offer_sample(self, entry, *record_entry_numbers(source, entry), context->settings,
                              &wanted))
                return false;
        }
    }
    return !wanted || add_mark(self, context);
}

/* Gives each list memory of its own, filled from the next of `saved` or else from what it had. */
static bool own_lists(field_survey *self, span *saved) {
    bool whole = true;
    for (int list = 0; list < LIST_COUNT; list++) {
        const cairn_array old = self->lists[list];
        const size_t size = old.count * item_size(list);
        self->lists[list] = (cairn_array){0};
        whole = whole && (!saved || size <= saved->length);
        if (!whole || size == 0)
            continue;
        void *items = cairn_array_extend(&self->lists[list], item_size(list), old.count);
        whole = items != NULL;
        if (whole)
            memcpy(items, saved ? saved->start : old.items, size);
        if (saved)
            *saved = (span){saved->start + size, saved->length - size};
    }
    return whole;
}

static bool copy_lists(void *state) {
    return own_lists(state, NULL);
}

static void save(const void *state, buffer *out) {
    const cairn_array *lists = ((const field_survey *)state)->lists;
    for (int list = 0; list < LIST_COUNT; list++)
        if (lists[list].count > 0)
            buffer_append(out, lists[list].items, lists[list].count * item_size(list));
}

static bool load(void *state, span saved) {
    return own_lists(state, &saved);
}

static void release(void *state) {
    for (int list = 0; list < LIST_COUNT; list++)
        cairn_array_release(&((field_survey *)state)->lists[list]);
}

/* The pose is the motion lane's, which may be further on than this one. */
static void correct_pose(const field_survey *self, json_t *pose) {
    static const char *const members[] = {"x", "y", "theta", "sigma"};
    const cairn_array *poses = &self->lists[LIST_POSES];
    if (poses->count == 0 || !json_is_object(pose))
        return;
    double was[4];
    for (int i = 0; i < 4; i++)
        was[i] = json_number_value(json_object_get(pose, members[i]));
    const placement now = placement_corrected(((const mark_poses *)poses->items)[poses->count - 1],
                                              (placement){{was[0], was[1], was[2]}, was[3]});
    const double is[] = {now.pose.x, now.pose.y, now.pose.theta, now.sigma};
    for (int i = 0; i < 4; i++)
        json_object_set_new(pose, members[i], json_estimate(is[i]));
}

static void report(const void *state, json_t *rover_state) {
    const field_survey *self = state;
    json_t *names = json_array();
    for (size_t i = 0; self && i < self->field_count; i++)
        if (self->lists[LIST_SAMPLES + i].count > 0)
            json_array_append_new(names, json_string(self->fields[i].is.name));
    json_object_set_new(rover_state, "fields", names);
    if (self)
        correct_pose(self, json_object_get(rover_state, "pose"));
}

const estimator fields_estimator = {.home = LANE_FIELDS,
                                    .size = sizeof(field_survey),
                                    .start = start,
                                    .step = step,
                                    .unshare = copy_lists,
                                    .save = save,
                                    .load = load,
                                    .release = release,
                                    .report = report,
                                    .layers = field_layers};
