/* Where the rover is. Its state is a cairn_pose_filter. */
#include "server/mission/estimators/pose.h"

#include "server/base/json.h"
#include "server/mission/estimators/fields.h"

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
    if (mobility->freeze.frozen)
        motion.measured = NULL;
    cairn_pose_filter_move(self, context->now->t, &motion);
}

static cairn_fix fix_by_gnss(const record *source, cairn_origin origin) {
    const double *number = source->number;
    const cairn_point place = cairn_geodesy_project(origin, number[GNSS_LAT], number[GNSS_LON]);
    return (cairn_fix){.pose = {place.x, place.y, 0},
                       .sigma = number[GNSS_SIGMA] > 0 ? number[GNSS_SIGMA] : DEFAULT_GNSS_SIGMA};
}

static cairn_fix fix_by_pose(const record *source) {
    const double *number = source->number;
    return (cairn_fix){.pose = {number[POSE_X], number[POSE_Y], number[POSE_THETA]},
                       .has_heading = record_has_slot(source, POSE_THETA),
                       .sigma = number[POSE_SIGMA],
                       .sigma_theta = record_has_slot(source, POSE_SIGMA_THETA)
                                          ? number[POSE_SIGMA_THETA]
                                          : DEFAULT_SIGMA_THETA};
}

void pose_visit_fixes(const step_context *context, fix_visitor *visit, void *visitor) {
    const instant *now = context->now;
    for (size_t i = 0; i < now->count; i++)
        if (record_has(instant_record(now, i), MEMBER_GNSS)) {
            const cairn_fix fix = fix_by_gnss(instant_record(now, i), context->settings->origin);
            visit(visitor, &fix);
        }
    /* These come last, so that an exact one stands. */
    for (size_t i = 0; i < now->count; i++)
        if (record_has(instant_record(now, i), MEMBER_POSE)) {
            const cairn_fix fix = fix_by_pose(instant_record(now, i));
            visit(visitor, &fix);
        }
}

static void take_fix(void *filter, const cairn_fix *fix) {
    cairn_pose_filter_fix(filter, fix);
}

static bool step(void *state, const step_context *context) {
    /* Housekeeping needs no pose, so it must not change one. */
    if (!(context->now->members & ~MEMBER_BIT(MEMBER_VALUES)))
        return true;
    move(state, context);
    pose_visit_fixes(context, take_fix, state);
    return true;
}

static const char *const columns[] = {"x", "y", "theta", "sigma", NULL};

static void row(const void *state, table_cell *cells) {
    const cairn_pose_filter *self = state;
    const cairn_pose pose = cairn_pose_belief_mean(&self->belief);
    cells[0].number = pose.x;
    cells[1].number = pose.y;
    cells[2].number = pose.theta;
    cells[3].number = cells[4].number = cells[5].number = cairn_pose_belief_sigma(&self->belief);
    cells[6].number = 0;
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

static const char *const ellipse_columns[] = {"x",           "y",           "theta",       "sigma",
                                              "sigma_major", "sigma_minor", "sigma_angle", NULL};

#define MEMBERS (FIX_MEMBERS | MOTION_MEMBERS)

static const series_info series[] = {
    {.name = "pose",
     .columns = columns,
     .members = MEMBERS,
     .row = row,
     .review = &corrected_poses},
    {.name = "odometry", .columns = columns, .members = MEMBERS, .row = row},
    {.name = "trajectory",
     .columns = ellipse_columns,
     .members = MEMBERS | MEMBER_BIT(MEMBER_FIELDS),
     .row = row,
     .review = &smoothed_poses},
    {0}};

const estimator pose_estimator = {.home = LANE_MOTION,
                                  .also_lanes = LANE_BIT(LANE_MAPS) | LANE_BIT(LANE_ROUTE) |
                                                LANE_BIT(LANE_FIELDS),
                                  .size = sizeof(cairn_pose_filter),
                                  .start = start,
                                  .step = step,
                                  .report = report,
                                  .series = series};
