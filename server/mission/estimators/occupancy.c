/* Takes scans and infrared ranges into a rover's grids, and keeps each sensor's latest echo. */
#include "server/mission/estimators/occupancy.h"

#include "core/occupancy/infrared.h"
#include "core/occupancy/scan.h"
#include "server/mission/estimators/pose.h"

/* An echo older than this says nothing of the present, and confirms no other. */
#define ECHO_LIFE (5 * CAIRN_SECOND)

#define SCANNER_RELIABILITY 0.98
#define SCANNER_AHEAD                                                                              \
    (CAIRN_PI / 4) /* Its echo is the nearest within this of the rover's heading. */

static bool start(void *state, const settings *with) {
    occupancy *self = state;
    bool whole = true;
    for (int i = 0; i < GRID_COUNT; i++) {
        self->grids[i] = cairn_evidence_grid_create(with->resolution);
        whole &= self->grids[i] != NULL;
    }
    for (int i = 0; i < SENSOR_LIMIT; i++)
        self->latest[i].t = CAIRN_DAWN;
    return whole;
}

cairn_echo occupancy_echo(const occupancy *self, size_t sensor, cairn_time t) {
    return t - self->latest[sensor].t <= ECHO_LIFE
               ? self->latest[sensor].echo
               : (cairn_echo){.state = CAIRN_ECHO_SILENT, .reliability = 0.5};
}

/* One instant's work. */
typedef struct {
    occupancy *self;
    const rover_description *rover;
    cairn_time t;
    cairn_pose pose;
    bool placed;
    size_t reading_count;
    cairn_infrared_reading readings[SENSOR_LIMIT];
} sensing;

static cairn_echo echo_at(const sensor_description *sensor, double angle, double range,
                          double reliability) {
    const cairn_point end =
        cairn_point_along(cairn_position(sensor->mount), sensor->mount.theta + angle, range);
    return (cairn_echo){CAIRN_ECHO_HEARD, hypot(end.x, end.y), atan2(end.y, end.x), reliability};
}

static void remember(const sensing *now, const sensor_description *sensor, cairn_echo echo) {
    const size_t index = (size_t)(sensor - now->rover->sensors);
    now->self->latest[index].t = now->t;
    now->self->latest[index].echo = echo;
}

static cairn_echo nearest_ahead(const sensor_description *sensor, const cairn_scan *scan) {
    size_t nearest = scan->count;
    double least = scan->max;
    for (size_t beam = 0; beam < scan->count; beam++) {
        const double range = scan->ranges[beam];
        if (range > 0 && range >= scan->min && range < least &&
            fabs(cairn_angle_wrap(sensor->mount.theta + scan->start + (double)beam * scan->step)) <=
                SCANNER_AHEAD) {
            least = range;
            nearest = beam;
        }
    }
    return nearest < scan->count
               ? echo_at(sensor, scan->start + (double)nearest * scan->step, least,
                         SCANNER_RELIABILITY)
               : (cairn_echo){.state = CAIRN_ECHO_NONE, .reliability = SCANNER_RELIABILITY};
}

static bool take_scan(sensing *now, const record_entry *entry, const double *numbers) {
    const sensor_description *described = rover_sensor(now->rover, entry->name);
    const sensor_description sensor = described ? *described : sensor_defaults(SENSOR_SCANNER);
    const cairn_scan scan = {.sensor = cairn_pose_compose(now->pose, sensor.mount),
                             .start = numbers[0],
                             .step = numbers[1],
                             .min = sensor.min,
                             .max = sensor.max,
                             .ranges = numbers + SCAN_HEAD,
                             .count = entry->count - SCAN_HEAD};
    if (described)
        remember(now, described, nearest_ahead(described, &scan));
    now->self->scans_unplaced += !now->placed;
    return !now->placed ||
           cairn_scan_insert(now->self->grids[GRID_SCANS], &scan) != CAIRN_NO_MEMORY;
}

static cairn_echo echo_of_range(const sensor_description *sensor, double range) {
    if (isnan(range))
        return (cairn_echo){.state = CAIRN_ECHO_SILENT, .reliability = 0.5};
    if (range >= sensor->max)
        return (cairn_echo){.state = CAIRN_ECHO_NONE,
                            .reliability =
                                cairn_infrared_reliability(sensor->max / 2, sensor->max)};
    range = fmax(range, sensor->min);
    return echo_at(sensor, 0, range, cairn_infrared_reliability(range, sensor->max));
}

static void take_range(sensing *now, const record_entry *entry, double given) {
    const sensor_description *sensor = rover_sensor(now->rover, entry->name);
    if (!sensor)
        return;
    const double range = sensor_metres(sensor, given);
    const cairn_echo before =
        occupancy_echo(now->self, (size_t)(sensor - now->rover->sensors), now->t);
    remember(now, sensor, echo_of_range(sensor, range));
    /* Too close and faulty give no place, so they mark none. */
    if (sensor->kind != SENSOR_INFRARED || !(range > 0 && range >= sensor->min) ||
        now->reading_count == SENSOR_LIMIT)
        return;
    now->self->scans_unplaced += !now->placed;
    now->readings[now->reading_count++] =
        (cairn_infrared_reading){cairn_pose_compose(now->pose, sensor->mount), sensor->beam,
                                 sensor->max, range, before.state == CAIRN_ECHO_HEARD};
}

static bool take_record(sensing *now, const record *source) {
    for (size_t i = 0; i < record_entry_count(source); i++) {
        const record_entry *entry = record_entry_at(source, i);
        if (entry->member == MEMBER_RANGES)
            take_range(now, entry, *record_entry_numbers(source, entry));
        if (entry->member == MEMBER_SCANS &&
            !take_scan(now, entry, record_entry_numbers(source, entry)))
            return false;
    }
    return true;
}

static bool step(void *state, const step_context *context) {
    if (!(context->now->members & (MEMBER_BIT(MEMBER_RANGES) | MEMBER_BIT(MEMBER_SCANS))))
        return true;
    const cairn_pose_filter *pose = context->states[ESTIMATOR_POSE];
    sensing now = {.self = state, .rover = &context->settings->rover, .t = context->now->t};
    now.placed = pose_for_mapping(context, &now.pose);
    for (size_t i = 0; i < context->now->count; i++)
        if (!take_record(&now, instant_record(context->now, i)))
            return false;
    /* Without fixes the map is drawn in the track's own frame, and drifts with it. */
    const double sigma =
        context->settings->sends_fixes ? cairn_pose_belief_sigma(&pose->belief) : 0;
    const cairn_infrared_map map = {now.self->grids[GRID_INFRARED],
                                    now.self->grids[GRID_CERTAINTY]};
    return !now.placed ||
           cairn_infrared_insert(map, now.readings, now.reading_count, sigma) != CAIRN_NO_MEMORY;
}

static bool unshare_grids(void *state) {
    occupancy *self = state;
    bool whole = true;
    for (int i = 0; i < GRID_COUNT; i++) {
        self->grids[i] = cairn_evidence_grid_copy(self->grids[i]);
        whole &= self->grids[i] != NULL;
    }
    return whole;
}

/* Each grid is saved after its size. */
static void save(const void *state, buffer *out) {
    const occupancy *self = state;
    for (int i = 0; i < GRID_COUNT; i++) {
        const size_t size = cairn_evidence_grid_saved_size(self->grids[i]);
        buffer_append(out, &size, sizeof size);
        char *place = buffer_reserve(out, size);
        if (!place)
            return;
        cairn_evidence_grid_save(self->grids[i], place);
        out->size += size;
    }
}

static bool load(void *state, span saved) {
    occupancy *self = state;
    bool whole = true;
    for (int i = 0; i < GRID_COUNT; i++) {
        size_t size = 0;
        whole = whole && saved.length >= sizeof size;
        if (whole)
            memcpy(&size, saved.start, sizeof size);
        whole = whole && size <= saved.length - sizeof size;
        self->grids[i] = whole ? cairn_evidence_grid_load(saved.start + sizeof size, size) : NULL;
        whole = self->grids[i] != NULL;
        if (whole)
            saved = (span){saved.start + sizeof size + size, saved.length - sizeof size - size};
    }
    return whole;
}

static void release(void *state) {
    for (int i = 0; i < GRID_COUNT; i++)
        cairn_evidence_grid_destroy(((occupancy *)state)->grids[i]);
}

static void report(const void *state, json_t *rover_state) {
    const occupancy *self = state;
    json_object_set_new(
        rover_state, "mapping",
        json_pack("{s:I}", "scans_unplaced", (json_int_t)(self ? self->scans_unplaced : 0)));
}

const estimator occupancy_estimator = {.home = LANE_MAPS,
                                       .size = sizeof(occupancy),
                                       .start = start,
                                       .step = step,
                                       .unshare = unshare_grids,
                                       .save = save,
                                       .load = load,
                                       .release = release,
                                       .report = report,
                                       .layers = occupancy_layers};
