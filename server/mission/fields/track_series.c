/* The `pose` and `trajectory` series of a rover that samples fields. */
#include <stdlib.h>

#include "server/mission/estimators/fields.h"
#include "server/mission/session_view.h"

typedef struct {
    estimates *shown; /* Keeps the marks alive. NULL if the lane has nothing to show yet. */
    cairn_track track;
    const mark_poses *poses;
    cairn_track_point *points; /* From the session's solution. NULL to go by `poses` alone. */
    size_t passed, stride;
    cairn_time to;
    bool has_rows;
} review;

static void close_review(void *state) {
    review *self = state;
    estimates_release(self->shown);
    free(self->points);
    free(self);
}

static bool copy_points(review *self, const session_view *view, size_t index, problem *error) {
    if (!field_solution_open(view, error))
        return false;
    const cairn_track_point *points = field_solution_track(view, index, error);
    self->points = points ? calloc(self->track.count, sizeof *points) : NULL;
    if (self->points)
        memcpy(self->points, points, self->track.count * sizeof *points);
    field_solution_close(view);
    return points && (self->points || problem_out_of_memory(error));
}

static bool has_sequential_field(const field_survey *survey) {
    for (size_t i = 0; i < survey->field_count; i++)
        if (survey->fields[i].is.method == FIELD_SEQUENTIAL)
            return true;
    return false;
}

static review *open_review(const session_view *view, review_request request, bool smoothed,
                           problem *error) {
    review *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->to = request.to;
    for (size_t i = 0; i < session_view_count(view); i++) {
        const field_survey *survey = session_view_state(view, i, ESTIMATOR_FIELDS);
        if (session_view_rover(view, i)->id != request.rover ||
            survey->lists[LIST_MARKS].count == 0)
            continue;
        self->shown = estimates_share(session_view_rover(view, i)->shown);
        self->track = field_survey_track(survey);
        self->poses = survey->lists[LIST_POSES].items;
        if ((smoothed || has_sequential_field(survey)) && !copy_points(self, view, i, error)) {
            close_review(self);
            return NULL;
        }
    }
    size_t wanted = 0;
    for (size_t i = 0; i < self->track.count; i++)
        wanted += self->track.marks[i].t >= request.from && self->track.marks[i].t <= request.to;
    self->stride = request.points ? 1 + wanted / (size_t)request.points : 1;
    return self;
}

static void *open_corrected(const session_view *view, review_request request, problem *error) {
    return open_review(view, request, false, error);
}

static void *open_smoothed(const session_view *view, review_request request, problem *error) {
    return open_review(view, request, true, error);
}

/* Corrected as the last mark before it is. */
static placement placement_now(review *self, const step_context *context) {
    const cairn_pose_belief *belief =
        &((const cairn_pose_filter *)context->states[ESTIMATOR_POSE])->belief;
    const placement plain = {cairn_pose_belief_mean(belief), cairn_pose_belief_sigma(belief)};
    while (self->passed < self->track.count && self->track.marks[self->passed].t <= context->now->t)
        self->passed++;
    if (self->passed == 0)
        return plain;
    mark_poses last = self->poses[self->passed - 1];
    if (self->points)
        last.filtered =
            placement_of(&self->track.marks[self->passed - 1], &self->points[self->passed - 1]);
    return placement_corrected(last, plain);
}

static table_row row_of(placement now) {
    return (table_row){{{.number = now.pose.x},
                        {.number = now.pose.y},
                        {.number = now.pose.theta},
                        {.number = now.sigma},
                        {.number = now.sigma},
                        {.number = now.sigma}}};
}

static void list_corrected(void *state, const step_context *context, buffer *rows) {
    const table_row row = row_of(placement_now(state, context));
    for (size_t i = 0; i < context->now->count; i++)
        if (instant_record(context->now, i)->members & (FIX_MEMBERS | MOTION_MEMBERS))
            buffer_append(rows, &row, sizeof row);
}

static void add_ellipse(table_row *row, const cairn_track_point *point, double sigma) {
    const double mean = (point->xx + point->yy) / 2,
                 half_gap = hypot((point->xx - point->yy) / 2, point->xy);
    if (!(mean > 0))
        return;
    row->cells[4].number = sigma * sqrt(1 + half_gap / mean);
    row->cells[5].number = sigma * sqrt(fmax(1 - half_gap / mean, 0));
    row->cells[6].number = atan2(2 * point->xy, point->xx - point->yy) / 2;
}

static void list_smoothed(void *state, const step_context *context, buffer *rows) {
    review *self = state;
    const placement now = placement_now(self, context);
    const bool at_mark =
        self->passed > 0 && self->track.marks[self->passed - 1].t == context->now->t;
    if (self->has_rows && context->now->t != self->to &&
        !(at_mark && self->passed % self->stride == 0))
        return;
    self->has_rows = true;
    table_row row = row_of(now);
    if (self->passed > 0)
        add_ellipse(&row, &self->points[self->passed - 1], now.sigma);
    buffer_append(rows, &row, sizeof row);
}

const hindsight corrected_poses = {.lane = LANE_FIELDS,
                                   .needs = MEMBER_BIT(MEMBER_FIELDS),
                                   .open = open_corrected,
                                   .rows = list_corrected,
                                   .close = close_review};
const hindsight smoothed_poses = {.lane = LANE_FIELDS,
                                  .needs = MEMBER_BIT(MEMBER_FIELDS),
                                  .thins_itself = true,
                                  .open = open_smoothed,
                                  .rows = list_smoothed,
                                  .close = close_review};
