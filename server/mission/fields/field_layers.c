#include "server/mission/fields/field_layers.h"

#include "server/mission/estimators/fields.h"
#include "server/mission/registry.h"

#define PREFIX "field-"
#define SUFFIX "-variance"

static bool copy_map(const solved_field *field, const float *values, cairn_raster *raster,
                     problem *error) {
    const cairn_lattice lattice = field->model.lattice;
    *raster =
        (cairn_raster){lattice.origin, lattice.resolution, lattice.width, lattice.height, NULL};
    if (cairn_raster_allocate(raster) != CAIRN_OK)
        return problem_out_of_memory(error);
    memcpy(raster->values, values, lattice.width * lattice.height * sizeof *values);
    return true;
}

static double prior_variance(const solved_field *field) {
    const double *posterior = field->history.after[field->history.count - 1].probabilities;
    double sum = 0;
    for (size_t i = 0; i < field->model.candidate_count; i++)
        sum += posterior[i] * cairn_square(field->model.candidates[i].sigma);
    return sum;
}

/* A field whose own name ends as the suffix does is taken first. */
static const solved_field *find_mapped(const session_view *view, const char *name, bool *variance,
                                       problem *error) {
    const solved_field *field = field_solution_field(view, name, true, error);
    const size_t length = strlen(name), tail = strlen(SUFFIX);
    *variance = !field && error->kind == PROBLEM_NOT_FOUND && length > tail &&
                strcmp(name + length - tail, SUFFIX) == 0;
    if (!*variance)
        return field;
    char shorter[LAYER_NAME_SIZE];
    span_copy((span){name, length - tail}, shorter, sizeof shorter);
    return field_solution_field(view, shorter, true, error);
}

static bool draw(const session_view *view, map_layer *layer, problem *error) {
    if (!field_solution_open(view, error))
        return false;
    bool variance;
    const solved_field *field = find_mapped(view, layer->name + strlen(PREFIX), &variance, error);
    const bool drawn =
        field && copy_map(field, variance ? field->variance : field->mean, &layer->raster, error);
    if (drawn) {
        layer->kind = variance ? MAP_VARIANCE : MAP_FIELD;
        text_format(layer->title, sizeof layer->title, variance ? "Uncertainty of %s" : "Field %s",
                    field->described.is.name);
        layer->prior = variance ? prior_variance(field) : field->model.mean;
        layer->readings = field->samples.count;
        map_layer_scale_to_values(layer);
    }
    field_solution_close(view);
    for (size_t i = 0; i < session_view_count(view); i++)
        layer->readings_left_off +=
            ((const field_survey *)session_view_state(view, i, ESTIMATOR_FIELDS))->left_off;
    return drawn;
}

const layer_info field_layers[] = {
    {PREFIX "NAME", draw, PREFIX}, {PREFIX "NAME" SUFFIX, draw, PREFIX}, {0}};

static bool find_frame(const session_view *view, int64_t rover_id, cairn_pose *frame_pose,
                       problem *error) {
    for (size_t i = 0; i < session_view_count(view); i++) {
        const field_survey *survey = session_view_state(view, i, ESTIMATOR_FIELDS);
        const cairn_track track = field_survey_track(survey);
        if (session_view_rover(view, i)->id != rover_id || track.count == 0)
            continue;
        const cairn_track_point *points = field_solution_track(view, i, error);
        if (!points)
            return false;
        const cairn_pose solved =
            placement_of(&track.marks[track.count - 1], &points[track.count - 1]).pose;
        *frame_pose = cairn_pose_compose(survey->marker.marked.pose, cairn_pose_inverse(solved));
    }
    return true;
}

static bool find_share(const session_view *view, const char *name, cairn_raster *share,
                       problem *error) {
    const solved_field *field = field_solution_field(view, name, true, error);
    if (!field)
        return error->kind == PROBLEM_NOT_FOUND &&
               (cairn_raster_cover(share, (cairn_box){0}, 1) == CAIRN_OK ||
                problem_out_of_memory(error));
    if (!copy_map(field, field->variance, share, error))
        return false;
    const float prior = (float)prior_variance(field);
    for (size_t i = 0; i < share->width * share->height; i++)
        share->values[i] = fminf(share->values[i] / prior, 1);
    return true;
}

bool field_variance_share(mission *station, const char *session_name, const char *field,
                          int64_t rover_id, cairn_raster *share, cairn_pose *frame_pose,
                          problem *error) {
    session_view view = {0};
    *share = (cairn_raster){0};
    *frame_pose = (cairn_pose){0, 0, 0};
    bool found = mission_view(station, session_name, LANE_FIELDS, CAIRN_NEVER, &view, error) &&
                 field_solution_open(&view, error);
    if (found) {
        found = find_share(&view, field, share, error) &&
                find_frame(&view, rover_id, frame_pose, error);
        field_solution_close(&view);
    }
    session_view_release(&view);
    return found;
}
