#include "server/mission/estimators/sonar.h"

#include "server/mission/estimators/pose.h"

_Static_assert((int)SENSOR_LIMIT <= (int)CAIRN_SONAR_SENSORS, "every sensor may be a sonar");

sonar_walk sonar_walk_start(const step_context *context) {
    sonar_walk self = {.context = context};
    self.placed = pose_for_mapping(context, &self.pose);
    return self;
}

static cairn_sonar_reading place(const sonar_walk *self, const sensor_description *sensor,
                                 double range) {
    const rover_description *rover = &self->context->settings->rover;
    const cairn_pose apex = cairn_pose_compose(self->pose, sensor->mount);
    return (cairn_sonar_reading){.t = self->context->now->t,
                                 .apex = cairn_position(apex),
                                 .theta = (float)apex.theta,
                                 .beam = (float)sensor->beam,
                                 .range = (float)fmin(range, sensor->max),
                                 .body_x = (float)(self->pose.x - apex.x),
                                 .body_y = (float)(self->pose.y - apex.y),
                                 .radius = (float)rover->radius,
                                 .sensor = (uint32_t)(sensor - rover->sensors),
                                 .echo = range < sensor->max};
}

bool sonar_walk_next(sonar_walk *self, cairn_sonar_reading *reading) {
    for (; self->record < self->context->now->count; self->record++, self->entry = 0) {
        const record *source = instant_record(self->context->now, self->record);
        while (self->entry < record_entry_count(source)) {
            const record_entry *entry = record_entry_at(source, self->entry++);
            const sensor_description *sensor =
                entry->member == MEMBER_RANGES
                    ? rover_sensor(&self->context->settings->rover, entry->name)
                    : NULL;
            if (!sensor || sensor->kind != SENSOR_SONAR)
                continue;
            const double range = *record_entry_numbers(source, entry);
            if (range > 0 && range >= sensor->min) {
                *reading = place(self, sensor, range);
                return true;
            }
        }
    }
    return false;
}

static bool start(void *state, const settings *with) {
    sonar *self = state;
    self->resolution = with->resolution;
    self->soundings = cairn_soundings_create(with->resolution);
    return self->soundings != NULL;
}

static bool step(void *state, const step_context *context) {
    if (!(context->now->members & MEMBER_BIT(MEMBER_RANGES)))
        return true;
    sonar *self = state;
    cairn_sonar_reading reading;
    for (sonar_walk walk = sonar_walk_start(context); sonar_walk_next(&walk, &reading);) {
        self->unplaced += !walk.placed;
        if (walk.placed && cairn_soundings_add(self->soundings, &reading) == CAIRN_NO_MEMORY)
            return false;
    }
    return true;
}

static bool copy_soundings(void *state) {
    sonar *self = state;
    self->soundings = cairn_soundings_copy(self->soundings);
    return self->soundings != NULL;
}

static void save(const void *state, buffer *out) {
    const cairn_soundings *soundings = ((const sonar *)state)->soundings;
    const size_t size = cairn_soundings_saved_size(soundings);
    char *room = buffer_reserve(out, size);
    if (!room)
        return;
    cairn_soundings_save(soundings, room);
    out->size += size;
}

static bool load(void *state, span saved) {
    sonar *self = state;
    self->soundings = cairn_soundings_load(saved.start, saved.length);
    return self->soundings != NULL;
}

static void release(void *state) {
    cairn_soundings_destroy(((sonar *)state)->soundings);
}

/* Adds to what the occupancy estimator has reported. */
static void report(const void *state, json_t *rover_state) {
    json_t *unplaced = json_object_get(json_object_get(rover_state, "mapping"), "scans_unplaced");
    if (state && unplaced)
        json_integer_set(unplaced, json_integer_value(unplaced) +
                                       (json_int_t)((const sonar *)state)->unplaced);
}

const estimator sonar_estimator = {.home = LANE_MAPS,
                                   .size = sizeof(sonar),
                                   .start = start,
                                   .step = step,
                                   .unshare = copy_soundings,
                                   .save = save,
                                   .load = load,
                                   .release = release,
                                   .report = report,
                                   .series = sonar_series};
