/* Where the rover is. Its state is a cairn_pose_filter. */
#include "server/base/json.h"
#include "server/mission/estimator.h"

#define DEFAULT_SIGMA_THETA 0.05 /* rad */
#define DEFAULT_GNSS_SIGMA 3.0   /* m */

static bool start(void *state, const settings *with) {
    *(cairn_pose_filter *)state = cairn_pose_filter_start(&with->rover.pose);
    return true;
}

static void move(cairn_pose_filter *self, const step_context *context) {
    const cairn_mobility *mobility = context->states[ESTIMATOR_MOBILITY];
    reported_motion reported;
    cairn_motion motion = instant_motion(context->now, &reported);
    motion.wheels_doubted = mobility->wheels_doubted;
    cairn_pose_filter_move(self, context->now->t, &motion);
}

static void fix_by_gnss(cairn_pose_filter *self, const record *source, cairn_origin origin) {
    const double *number = source->number;
    const cairn_point place = cairn_geodesy_project(origin, number[GNSS_LAT], number[GNSS_LON]);
    cairn_pose_filter_fix(self, &(cairn_fix){.pose = {place.x, place.y, 0},
                                             .sigma = number[GNSS_SIGMA] > 0 ? number[GNSS_SIGMA]
                                                                             : DEFAULT_GNSS_SIGMA});
}

static void fix_by_pose(cairn_pose_filter *self, const record *source) {
    const double *number = source->number;
    cairn_pose_filter_fix(self,
                          &(cairn_fix){.pose = {number[POSE_X], number[POSE_Y], number[POSE_THETA]},
                                       .has_heading = record_has_slot(source, POSE_THETA),
                                       .sigma = number[POSE_SIGMA],
                                       .sigma_theta = record_has_slot(source, POSE_SIGMA_THETA)
                                                          ? number[POSE_SIGMA_THETA]
                                                          : DEFAULT_SIGMA_THETA});
}

static bool step(void *state, const step_context *context) {
    const instant *now = context->now;
    /* Housekeeping needs no pose, so it must not change one. */
    if (!(now->members & ~MEMBER_BIT(MEMBER_VALUES)))
        return true;
    move(state, context);
    for (size_t i = 0; i < now->count; i++)
        if (record_has(instant_record(now, i), MEMBER_GNSS))
            fix_by_gnss(state, instant_record(now, i), context->settings->origin);
    /* These come last, so that an exact one stands. */
    for (size_t i = 0; i < now->count; i++)
        if (record_has(instant_record(now, i), MEMBER_POSE))
            fix_by_pose(state, instant_record(now, i));
    return true;
}

static const char *const columns[] = {"x", "y", "theta", "sigma", NULL};

static void row(const void *state, table_cell *cells) {
    const cairn_pose_filter *self = state;
    const cairn_pose pose = cairn_pose_belief_mean(&self->belief);
    cells[0].number = pose.x;
    cells[1].number = pose.y;
    cells[2].number = pose.theta;
    cells[3].number = cairn_pose_belief_sigma(&self->belief);
}

static json_t *pose_json(const cairn_pose_filter *self) {
    table_cell cells[TABLE_CELL_LIMIT];
    row(self, cells);
    json_t *shown = json_object();
    for (size_t i = 0; columns[i]; i++)
        json_object_set_new(shown, columns[i], json_estimate(cells[i].number));
    json_object_set_new(shown, "sigma_theta",
                        json_estimate(cairn_pose_belief_heading_sigma(&self->belief)));
    json_object_set_new(shown, "rejected_fixes", json_integer((json_int_t)self->rejected_fixes));
    return shown;
}

static void report(const void *state, json_t *rover_state) {
    json_object_set_new(rover_state, "pose", state ? pose_json(state) : json_null());
}

static const series_info series[] = {
    {.name = "pose", .columns = columns, .members = FIX_MEMBERS | MOTION_MEMBERS, .row = row}, {0}};

const estimator pose_estimator = {.home = LANE_MOTION,
                                  .also_lanes = LANE_BIT(LANE_MAPS) | LANE_BIT(LANE_ROUTE),
                                  .size = sizeof(cairn_pose_filter),
                                  .start = start,
                                  .step = step,
                                  .report = report,
                                  .series = series};
