#include "server/mission/fields/solution.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "core/field/map.h"
#include "server/base/json.h"
#include "server/mission/estimators/fields.h"
#include "server/mission/fields/field_model.h"
#include "server/mission/session_view.h"
#include "server/mission/solve_lock.h"

struct field_solution {
    solve_lock lock;
    uint64_t signature;
    bool smoothed;
    size_t track_count;
    cairn_track *tracks; /* Their points are its own, and their marks the open view's. */
    size_t field_count;
    solved_field *fields[FIELD_LIMIT];
};

field_solution *field_solution_create(turnstile *solving) {
    field_solution *self = calloc(1, sizeof *self);
    if (self)
        solve_lock_init(&self->lock, solving);
    return self;
}

field_solution *field_solution_share(field_solution *self) {
    if (self)
        solve_lock_share(&self->lock);
    return self;
}

/* All but a sequential run, which may go on from where it is. */
static void forget_field(solved_field *field) {
    free(field->samples.items);
    free(field->mean);
    free(field->variance);
    field->samples = (cairn_samples){0};
    field->mean = field->variance = NULL;
    field->weighed = false;
}

static void forget(field_solution *self) {
    while (self->track_count > 0)
        free(self->tracks[--self->track_count].points);
    free(self->tracks);
    self->tracks = NULL;
    self->smoothed = false;
    self->signature = 0;
    for (size_t i = 0; i < self->field_count; i++)
        forget_field(self->fields[i]);
}

static void drop_field(field_solution *self, size_t index) {
    sequential_run_release(&self->fields[index]->run);
    free(self->fields[index]);
    self->fields[index] = self->fields[--self->field_count];
}

void field_solution_release(field_solution *self) {
    if (!self || !solve_lock_release(&self->lock))
        return;
    forget(self);
    while (self->field_count > 0)
        drop_field(self, 0);
    free(self);
}

static const field_survey *survey_at(const session_view *view, size_t index) {
    return session_view_state(view, index, ESTIMATOR_FIELDS);
}

/* NULL if the rover has none. */
static const cairn_array *samples_of(const field_survey *survey, const char *name) {
    for (size_t i = 0; i < survey->field_count; i++)
        if (strcmp(survey->fields[i].is.name, name) == 0 &&
            survey->lists[LIST_SAMPLES + i].count > 0)
            return &survey->lists[LIST_SAMPLES + i];
    return NULL;
}

static uint64_t signature_of(const session_view *view) {
    buffer text = {0};
    if (view->field_descriptions)
        json_write(&text, view->field_descriptions);
    uint64_t hash = settings_hash_description(buffer_span(&text), 0);
    buffer_release(&text);
    for (size_t i = 0; i < session_view_count(view); i++)
        hash =
            cairn_hash_add(cairn_hash_add(hash, session_view_rover(view, i)->shown->at.fingerprint),
                           survey_at(view, i)->hash);
    return hash | 1;
}

static bool copy_tracks(field_solution *self, const session_view *view) {
    self->tracks = calloc(session_view_count(view) + 1, sizeof *self->tracks);
    while (self->tracks && self->track_count < session_view_count(view)) {
        cairn_track track = field_survey_track(survey_at(view, self->track_count));
        cairn_track_point *points = calloc(track.count + 1, sizeof *points);
        if (!points)
            return false;
        if (track.count > 0)
            memcpy(points, track.points, track.count * sizeof *points);
        track.points = points;
        self->tracks[self->track_count++] = track;
    }
    return self->tracks != NULL;
}

static solved_field *find_field(const field_solution *self, const char *name) {
    for (size_t i = 0; i < self->field_count; i++)
        if (strcmp(self->fields[i]->described.is.name, name) == 0)
            return self->fields[i];
    return NULL;
}

static bool gather_samples(solved_field *field, const session_view *view, const char *name) {
    cairn_array all = {0};
    for (size_t rover = 0; rover < session_view_count(view); rover++) {
        const cairn_array *own = samples_of(survey_at(view, rover), name);
        cairn_sample *added = own ? CAIRN_ARRAY_EXTEND(cairn_sample, &all, own->count) : NULL;
        field->samples = (cairn_samples){all.items, all.count};
        if (own && !added)
            return false;
        for (size_t i = 0; own && i < own->count; i++) {
            added[i] = ((const cairn_sample *)own->items)[i];
            added[i].track = (uint32_t)rover;
        }
    }
    return true;
}

/* A session's fields past the limit are passed over. */
static bool take_field(field_solution *self, const session_view *view, const char *name) {
    solved_field *field = find_field(self, name);
    if (field ? field->samples.count > 0 : self->field_count == FIELD_LIMIT)
        return true;
    if (!field && !(field = self->fields[self->field_count] = calloc(1, sizeof *field)))
        return false;
    self->field_count += !*field->described.is.name;
    field->described = field_description_of(view->field_descriptions, name);
    field->described.is =
        field_outline_of(&view->described.fields, name, view->described.resolution);
    if (!gather_samples(field, view, name))
        return false;
    /* The published filter takes every sample, if it is told all that would come from them. */
    if (field_is_pinned(&field->described))
        return true;
    cairn_samples_tame(&field->samples, &field->level);
    return cairn_field_gauge(field->samples, self->tracks, field->level,
                             field->described.is.resolution, &field->gauged);
}

static bool take_view(field_solution *self, const session_view *view) {
    const uint64_t signature = signature_of(view);
    if (signature == self->signature) {
        for (size_t i = 0; i < self->track_count; i++)
            self->tracks[i].marks = field_survey_track(survey_at(view, i)).marks;
        return true;
    }
    forget(self);
    if (!copy_tracks(self, view))
        return false;
    for (size_t rover = 0; rover < session_view_count(view); rover++) {
        const field_survey *survey = survey_at(view, rover);
        for (size_t i = 0; i < survey->field_count; i++)
            if (survey->lists[LIST_SAMPLES + i].count > 0 &&
                !take_field(self, view, survey->fields[i].is.name))
                return false;
    }
    for (size_t i = self->field_count; i-- > 0;)
        if (self->fields[i]->samples.count == 0)
            drop_field(self, i);
    self->signature = signature;
    return true;
}

bool field_solution_open(const session_view *view, problem *error) {
    field_solution *self = view->fields;
    if (!solve_lock_enter(&self->lock, error))
        return false;
    if (take_view(self, view))
        return true;
    field_solution_close(view);
    return problem_out_of_memory(error);
}

void field_solution_close(const session_view *view) {
    solve_lock_leave(&view->fields->lock);
}

static int by_name(const void *first, const void *second) {
    return strcmp((*(solved_field *const *)first)->described.is.name,
                  (*(solved_field *const *)second)->described.is.name);
}

static bool smooth(field_solution *self, const session_view *view) {
    bool exact = true;
    for (size_t i = 0; i < self->track_count; i++)
        exact &= survey_at(view, i)->exact_marks == self->tracks[i].count;
    if (self->smoothed || exact)
        return true;
    /* The order of the sums must not depend on which field came first. */
    qsort(self->fields, self->field_count, sizeof(solved_field *), by_name);
    cairn_smoothed_field fields[FIELD_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < self->field_count; i++)
        if (self->fields[i]->described.is.method == FIELD_SMOOTHER)
            fields[count++] = (cairn_smoothed_field){
                self->fields[i]->samples, self->fields[i]->level.mean, self->fields[i]->gauged};
    self->smoothed = cairn_smoother_settle((cairn_smoothing){self->tracks, self->track_count,
                                                             fields, count}) == CAIRN_OK;
    if (!self->smoothed)
        self->signature = 0;
    return self->smoothed;
}

static bool weigh(field_solution *self, const session_view *view, solved_field *field) {
    const bool sequential = field->described.is.method == FIELD_SEQUENTIAL;
    if (!sequential && !smooth(self, view))
        return false;
    field->model = field_model_of(&field->described, field->level, field->gauged, field->samples,
                                  self->tracks);
    return sequential
               ? sequential_run_advance(&field->run, &field->model, field->samples, self->tracks,
                                        self->track_count, &field->history)
               : cairn_field_weigh(field->samples, self->tracks, &field->model, &field->history);
}

static bool map(const field_solution *self, solved_field *field) {
    const size_t sites = field->model.lattice.width * field->model.lattice.height;
    float *mean = calloc(sites, sizeof *mean), *variance = calloc(sites, sizeof *variance);
    const double *posterior = field->history.after[field->history.count - 1].probabilities;
    bool mapped = mean && variance;
    if (mapped && field->described.is.method == FIELD_SEQUENTIAL)
        cairn_sequential_draw(field->run.filter, mean, variance);
    else if (mapped)
        mapped =
            cairn_field_map(&field->model, posterior, field->samples, self->tracks, mean, variance);
    if (mapped) {
        field->mean = mean;
        field->variance = variance;
    } else {
        free(mean);
        free(variance);
    }
    return mapped;
}

const solved_field *field_solution_field(const session_view *view, const char *name, bool mapped,
                                         problem *error) {
    solved_field *field = find_field(view->fields, name);
    if (!field) {
        problem_set(error, PROBLEM_NOT_FOUND, "the session has no sample of a field \"%s\"", name);
        return NULL;
    }
    if (!field_check_size(&field->described, error))
        return NULL;
    field->weighed = field->weighed || weigh(view->fields, view, field);
    if (field->weighed && (!mapped || field->mean || map(view->fields, field)))
        return field;
    problem_out_of_memory(error);
    return NULL;
}

const cairn_track_point *field_solution_track(const session_view *view, size_t index,
                                              problem *error) {
    const field_survey *survey = survey_at(view, index);
    for (size_t i = 0; i < survey->field_count; i++) {
        const solved_field *field = find_field(view->fields, survey->fields[i].is.name);
        if (field && field->described.is.method == FIELD_SEQUENTIAL)
            return field_solution_field(view, field->described.is.name, false, error)
                       ? sequential_run_points(&field->run, index)
                       : NULL;
    }
    if (smooth(view->fields, view))
        return view->fields->tracks[index].points;
    problem_out_of_memory(error);
    return NULL;
}
