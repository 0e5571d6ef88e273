#include "server/mission/estimators/tracking.h"

#include "server/base/json.h"
#include "server/mission/routes/duties.h"
#include "server/mission/routes/sightings.h"

enum { RANGER_RAYS = 5 };

static bool start(void *state, const settings *with) {
    (void)state, (void)with;
    return true;
}

/* Starts afresh if the task at `t` is a new one. Returns its route, if it is a repeat. */
static const cairn_route *take_up_duty(tracking *self, const settings *with, cairn_time t) {
    const duty *current = duties_repeat_at(with->duties, t);
    if (!current) {
        self->task_id = 0;
        return NULL;
    }
    const task *given = &current->given;
    if (self->task_id != given->stored.id) {
        memset(self, 0, sizeof *self);
        self->task_id = given->stored.id;
        self->route_id = given->stored.route_id;
        self->duration = current->route->learned->duration;
        memcpy(self->route_name, given->route, NAME_SIZE);
        const cairn_tracker_config config = {with->rover.pose.noise, given->sensor_model,
                                             given->confidence_model};
        cairn_tracker_start(&self->tracker, config, 1);
    }
    return current->route->learned;
}

static double obstacle_spacing(const rover_description *rover) {
    return fmax(rover->radius / 8, 0.02);
}

static void see_obstacles(tracking *self, const rover_description *rover, cairn_scan scan,
                          const sensor_description *sensor) {
    scan.sensor = cairn_pose_compose(self->reckoned, sensor->mount);
    scan.min = sensor->min;
    scan.max = sensor->max;
    cairn_obstacles_see(&self->obstacles, &scan, obstacle_spacing(rover),
                        cairn_follow_horizon(rover_vehicle(rover)));
}

/* The echo may have come from anywhere across the beam. One that is too close is an obstacle too.
 */
static void see_by_ranger(tracking *self, const rover_description *rover,
                          const sensor_description *sensor, double given) {
    const double range = sensor_metres(sensor, given), beam = fmax(sensor->beam, 0.02);
    double ranges[RANGER_RAYS];
    for (int i = 0; i < RANGER_RAYS; i++)
        ranges[i] = range < sensor->min ? fmax(sensor->min, 0.01) : range;
    const double step = beam / RANGER_RAYS;
    see_obstacles(
        self, rover,
        (cairn_scan){
            .start = (step - beam) / 2, .step = step, .ranges = ranges, .count = RANGER_RAYS},
        sensor);
}

static void see_record(tracking *self, const rover_description *rover, const record *source) {
    const sensor_description plain_scanner = sensor_defaults(SENSOR_SCANNER);
    for (size_t i = 0; i < record_entry_count(source); i++) {
        const record_entry *entry = record_entry_at(source, i);
        if (entry->member != MEMBER_RANGES && entry->member != MEMBER_SCANS)
            continue;
        const double *numbers = record_entry_numbers(source, entry);
        const sensor_description *sensor = rover_sensor(rover, entry->name);
        if (entry->member == MEMBER_SCANS)
            see_obstacles(self, rover,
                          (cairn_scan){.start = numbers[0],
                                       .step = numbers[1],
                                       .ranges = numbers + SCAN_HEAD,
                                       .count = entry->count - SCAN_HEAD},
                          sensor ? sensor : &plain_scanner);
        else if (sensor)
            see_by_ranger(self, rover, sensor, *numbers);
    }
}

static bool step(void *state, const step_context *context) {
    tracking *self = state;
    const cairn_route *route = take_up_duty(self, context->settings, context->now->t);
    if (!route)
        return true;
    const cairn_pose_filter *pose = context->states[ESTIMATOR_POSE];
    if (self->has_begun)
        cairn_tracker_move(&self->tracker, route,
                           cairn_pose_between(self->reckoned, pose->reckoning.reported));
    self->has_begun = true;
    self->reckoned = pose->reckoning.reported;
    cairn_view view;
    const cairn_expectation expected = cairn_tracker_expect(&self->tracker, route);
    self->has_looked |= view_of(context->now, &context->settings->rover, &expected, &view);
    cairn_tracker_look(&self->tracker, route, &view);
    self->tau = route->keyframes[self->tracker.place.keyframe].tau;
    self->offset = cairn_tracker_offset(&self->tracker, route);
    self->finished |= cairn_follow_is_done(route, &self->tracker);
    for (size_t i = 0; !self->finished && i < context->now->count; i++)
        see_record(self, &context->settings->rover, instant_record(context->now, i));
    return true;
}

/* A task that has just been given is shown at once, as the next record would find it. */
static bool finish(void *state, const settings *with, cairn_time t) {
    take_up_duty(state, with, t + 1);
    return true;
}

cairn_following tracking_follow(const estimates *latest, const cairn_route *route,
                                const rover_description *rover, cairn_hazards hazards,
                                double period) {
    const tracking *self = latest->states[ESTIMATOR_TRACKING];
    const cairn_pose pose = estimates_pose(latest);
    cairn_obstacles obstacles = self->obstacles;
    for (size_t i = 0; i < hazards.count; i++) {
        const cairn_hazard *next = &hazards.at[i];
        const cairn_point centre =
            cairn_point_in(self->reckoned, cairn_point_from(pose, next->centre));
        /* A rim would pen in a rover that has just been freed, and its route is the way out. */
        if (cairn_distance(cairn_position(pose), next->centre) > next->radius)
            cairn_obstacles_add_rim(&obstacles, (cairn_hazard){centre, next->radius},
                                    cairn_position(self->reckoned), obstacle_spacing(rover),
                                    cairn_follow_horizon(rover_vehicle(rover)));
    }
    return cairn_follow(&(cairn_follow_request){route, &self->tracker, rover_vehicle(rover), period,
                                                &obstacles, self->reckoned});
}

static unsigned alarms(const void *state) {
    const tracking *self = state;
    return self->task_id && self->tracker.lost && !self->finished ? ALARM_BIT(ALARM_LOST) : 0;
}

static const char *const columns[] = {"tau", "x",  "y",       "theta", "confidence",
                                      "q1",  "q2", "matched", NULL};

static bool has_row(const void *state) {
    const tracking *self = state;
    return self->task_id && self->tracker.located;
}

static void row(const void *state, table_cell *cells) {
    const tracking *self = state;
    const cairn_evidence *evidence = &self->tracker.evidence;
    const double numbers[] = {self->tau,          self->offset.x,           self->offset.y,
                              self->offset.theta, self->tracker.confidence, evidence->q1,
                              evidence->route.q,  evidence->route.matched};
    for (size_t i = 0; columns[i]; i++)
        cells[i].number = numbers[i];
}

static json_t *tracking_json(const tracking *self) {
    static const char *const shapes[] = {"peak", "wide", "ambiguous", "flat"};
    const bool located = self->tracker.located;
    json_t *shown = json_pack("{s:s, s:o}", "route", self->route_name, "duration",
                              json_estimate(self->duration));
    table_cell cells[TABLE_CELL_LIMIT];
    row(self, cells);
    for (size_t i = 0; columns[i]; i++)
        json_object_set_new(shown, columns[i],
                            located ? json_estimate(cells[i].number) : json_null());
    json_object_update_new(
        shown, json_pack("{s:o, s:s?, s:b}", "confidence", json_estimate(self->tracker.confidence),
                         "initialisation", located ? shapes[self->tracker.shape] : NULL, "lost",
                         alarms(self) != 0));
    return shown;
}

static void report(const void *state, json_t *rover_state) {
    const tracking *self = state;
    json_object_set_new(rover_state, "tracking",
                        self && self->task_id ? tracking_json(self) : json_null());
}

static const series_info series[] = {{.name = "tracking",
                                      .columns = columns,
                                      .members = MEMBER_BIT(MEMBER_LANDMARKS),
                                      .row = row,
                                      .has_row = has_row},
                                     {0}};

const estimator tracking_estimator = {.home = LANE_ROUTE,
                                      .size = sizeof(tracking),
                                      .start = start,
                                      .step = step,
                                      .finish = finish,
                                      .alarms = alarms,
                                      .report = report,
                                      .series = series};
