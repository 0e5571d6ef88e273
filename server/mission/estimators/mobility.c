/* Entrapment and slip. Its state is a cairn_mobility. */
#include "server/base/json.h"
#include "server/mission/estimators/pose.h"

/* After the status, in the order of cairn_mobility_status. */
static const char *const columns[] = {"status",   "p_entrapped", "p_slipping",
                                      "p_moving", "p_stopped",   NULL};

static bool start(void *state, const settings *with) {
    *(cairn_mobility *)state = cairn_mobility_start(&with->rover.mobility);
    return true;
}

static void take_fix(void *detector, const cairn_fix *fix) {
    cairn_mobility_offer_fix(detector, fix);
}

static bool step(void *state, const step_context *context) {
    cairn_twist wheel, measured;
    pose_visit_fixes(context, take_fix, state);
    cairn_mobility_update(state, context->now->t, instant_twist(context->now, MEMBER_WHEEL, &wheel),
                          instant_twist(context->now, MEMBER_MEASURED, &measured));
    return true;
}

static unsigned alarms(const void *state) {
    const cairn_mobility *self = state;
    return (self->entrapment_alarm ? ALARM_BIT(ALARM_ENTRAPMENT) : 0) |
           (self->slip_alarm ? ALARM_BIT(ALARM_SLIP) : 0);
}

static void report(const void *state, json_t *rover_state) {
    static const char *const references[] = {NULL, "measured", "fixes"};
    const cairn_mobility *self = state;
    const cairn_mobility_status status = self ? self->status : CAIRN_MOBILITY_UNKNOWN;
    json_t *shown =
        json_pack("{s:s, s:o, s:o, s:s?, s:s?}", "status", cairn_mobility_status_name(status),
                  "wheel_speed", json_estimate(self ? self->wheel_speed : NAN), "measured_speed",
                  json_estimate(self ? self->reference_speed : NAN), "reference",
                  self ? references[self->reference] : NULL, "fault",
                  self && self->freeze.frozen ? "frozen" : NULL);
    for (int i = 0; self && i < CAIRN_MOBILITY_STATUSES; i++)
        json_object_set_new(shown, columns[1 + i], json_estimate(self->belief.p[i]));
    json_object_set_new(rover_state, "mobility", shown);
}

static void row(const void *state, table_cell *cells) {
    const cairn_mobility *self = state;
    cells[0].text = cairn_mobility_status_name(self->status);
    for (int i = 0; i < CAIRN_MOBILITY_STATUSES; i++)
        cells[1 + i].number = self->belief.p[i];
}

static const series_info series[] = {
    {.name = "mobility",
     .columns = columns,
     .members = MEMBER_BIT(MEMBER_WHEEL) | MEMBER_BIT(MEMBER_MEASURED),
     .row = row},
    {0}};

const estimator mobility_estimator = {.home = LANE_MOTION,
                                      .also_lanes = LANE_BIT(LANE_MAPS) | LANE_BIT(LANE_ROUTE) |
                                                    LANE_BIT(LANE_FIELDS),
                                      .size = sizeof(cairn_mobility),
                                      .start = start,
                                      .step = step,
                                      .alarms = alarms,
                                      .report = report,
                                      .series = series};
