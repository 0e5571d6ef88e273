#include "server/simulator/scenario.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/json.h"
#include "server/base/schema.h"

#define SIGMAS .low = 0, .high = 100

static bool read_polyline(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {schema_read_pair, sizeof(cairn_point), CORNER_LIMIT, false};
    polyline *line = target;
    return schema_read_list(&list, value, path, line->corners, &line->count, error) &&
           (line->count >= 2 || problem_in_member(error, path, "", "needs at least two corners"));
}

static bool read_patch(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(patch, centre, SCHEMA_CUSTOM), .read = schema_read_pair, .required = true},
        {SCHEMA_FIELD(patch, radius, SCHEMA_NUMBER), .low = 0, .high = 1e4, .required = true},
        {SCHEMA_FIELD(patch, grip, SCHEMA_NUMBER), .low = 0, .high = 1},
        {SCHEMA_FIELD(patch, holds, SCHEMA_NUMBER), .low = 0, .high = 1e6},
        {SCHEMA_FIELD(patch, resists, SCHEMA_INTEGER), .low = 0, .high = 1e6},
        {0}};
    return schema_read(members, value, path, target, error);
}

/* The station checks a description or a task, when it is sent there. */
static bool keep_json(const json_t *value, const char *path, void *target, problem *error) {
    (void)path;
    *(json_t **)target = json_deep_copy(value);
    return *(json_t **)target || problem_out_of_memory(error);
}

static bool read_ranger(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(ranger_model, theta, SCHEMA_NUMBER), .low = -7, .high = 7},
        {SCHEMA_FIELD(ranger_model, beam, SCHEMA_NUMBER), .low = 0, .high = 3},
        {SCHEMA_FIELD(ranger_model, max, SCHEMA_NUMBER), .low = 0.1, .high = 1e3},
        {SCHEMA_FIELD(ranger_model, sigma, SCHEMA_NUMBER), SIGMAS},
        {0}};
    *(ranger_model *)target = (ranger_model){.beam = 0.3, .max = 2, .sigma = 0.03};
    return schema_read(members, value, path, target, error);
}

static bool read_rangers(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_ranger, sizeof(ranger_model), RANGER_LIMIT, true};
    rover_model *model = target;
    return schema_read_list(&list, value, path, model->rangers, &model->ranger_count, error);
}

static bool read_sonar(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(sonar_model, count, SCHEMA_INTEGER), .low = 1, .high = SONAR_LIMIT,
         .required = true},
        {SCHEMA_FIELD(sonar_model, beam, SCHEMA_NUMBER), .low = 0, .high = 3},
        {SCHEMA_FIELD(sonar_model, min, SCHEMA_NUMBER), .low = 0, .high = 1e3},
        {SCHEMA_FIELD(sonar_model, max, SCHEMA_NUMBER), .low = 0.1, .high = 1e3},
        {SCHEMA_FIELD(sonar_model, sigma, SCHEMA_NUMBER), SIGMAS},
        {0}};
    sonar_model *ring = target;
    *ring = (sonar_model){.beam = 0.44, .min = 0.1, .max = 5, .sigma = 0.01};
    return schema_read(members, value, path, ring, error) &&
           (ring->min <= ring->max ||
            problem_in_member(error, path, "min", "must not be above \"max\", %g", ring->max));
}

static bool read_landmark_sensor(const json_t *value, const char *path, void *target,
                                 problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(landmark_model, beam, SCHEMA_NUMBER), .low = 0, .high = 6.3},
        {SCHEMA_FIELD(landmark_model, max, SCHEMA_NUMBER), .low = 0.1, .high = 1e3},
        {SCHEMA_FIELD(landmark_model, sigma_range, SCHEMA_NUMBER), SIGMAS},
        {SCHEMA_FIELD(landmark_model, sigma_bearing, SCHEMA_NUMBER), SIGMAS},
        {SCHEMA_FIELD(landmark_model, miss, SCHEMA_NUMBER), .low = 0, .high = 1},
        {SCHEMA_FIELD(landmark_model, clutter, SCHEMA_NUMBER), .low = 0, .high = 100},
        {0}};
    *(landmark_model *)target =
        (landmark_model){.beam = CAIRN_PI, .max = 20, .sigma_range = 0.05, .sigma_bearing = 0.01};
    return schema_read(members, value, path, target, error);
}

static bool read_probe(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(probe_model, sigma, SCHEMA_NUMBER), .low = 0, .high = 1e6}, {0}};
    return schema_read(members, value, path, target, error);
}

static bool read_probes(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_probe, sizeof(probe_model), WAVE_FIELD_LIMIT, true};
    rover_model *model = target;
    return schema_read_list(&list, value, path, model->probes, &model->probe_count, error);
}

static bool keep_object(const json_t *value, const char *path, void *target, problem *error) {
    return json_is_object(value) ? keep_json(value, path, target, error)
                                 : problem_in_member(error, path, "", "must be an object");
}

static bool check_duties(const rover_model *model, const char *path, problem *error) {
    if (model->route.count == 0 && !model->task)
        return problem_in_member(error, path, "", "needs a \"route\" or a \"task\"");
    if (*model->teaches && model->task)
        return problem_in_member(error, path, "teaches", "is not for a rover with a \"task\"");
    return model->way_back.count == 0 || model->task ||
           problem_in_member(error, path, "way_back", "is only for a rover with a \"task\"");
}

static bool read_rover(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_member scanner[] = {
        {SCHEMA_FIELD(scanner_model, beams, SCHEMA_INTEGER), .low = 2, .high = 4096,
         .required = true},
        {SCHEMA_FIELD(scanner_model, field_of_view, SCHEMA_NUMBER), .low = 0, .high = 6.3},
        {SCHEMA_FIELD(scanner_model, max, SCHEMA_NUMBER), .low = 0.1, .high = 1e3},
        {SCHEMA_FIELD(scanner_model, sigma, SCHEMA_NUMBER), SIGMAS},
        {0}};
    static const schema_member start[] = {
        {SCHEMA_FIELD(cairn_pose, x, SCHEMA_NUMBER), SCHEMA_COORDINATES},
        {SCHEMA_FIELD(cairn_pose, y, SCHEMA_NUMBER), SCHEMA_COORDINATES},
        {SCHEMA_FIELD(cairn_pose, theta, SCHEMA_NUMBER), .low = -7, .high = 7},
        {0}};
    static const schema_member members[] = {
        {SCHEMA_FIELD(rover_model, route, SCHEMA_CUSTOM), .read = read_polyline},
        {SCHEMA_FIELD(rover_model, task, SCHEMA_CUSTOM), .read = keep_json},
        {SCHEMA_FIELD(rover_model, teaches, SCHEMA_NAME)},
        {SCHEMA_FIELD(rover_model, way_back, SCHEMA_CUSTOM), .read = read_polyline},
        {SCHEMA_FIELD(rover_model, start, SCHEMA_OBJECT), .members = start},
        {SCHEMA_FIELD(rover_model, radius, SCHEMA_NUMBER), .low = 0, .high = 100},
        {SCHEMA_FIELD(rover_model, turn_radius, SCHEMA_NUMBER), .low = 0, .high = 100},
        {.name = "infrared", .type = SCHEMA_CUSTOM, .read = read_rangers},
        {SCHEMA_FIELD(rover_model, speed, SCHEMA_NUMBER), .low = 0.001, .high = 100},
        {SCHEMA_FIELD(rover_model, turn_rate, SCHEMA_NUMBER), .low = 0.001, .high = 100},
        {SCHEMA_FIELD(rover_model, wheel_sigma, SCHEMA_NUMBER), SIGMAS},
        {SCHEMA_FIELD(rover_model, measured_sigma, SCHEMA_NUMBER), SIGMAS},
        {SCHEMA_FIELD(rover_model, heading_bias, SCHEMA_NUMBER), .low = -1, .high = 1},
        {SCHEMA_FIELD(rover_model, odometry_noise, SCHEMA_CUSTOM), .read = keep_object},
        {SCHEMA_FIELD(rover_model, fixes, SCHEMA_BOOLEAN)},
        {SCHEMA_FIELD(rover_model, fix_sigma, SCHEMA_NUMBER), SIGMAS},
        {SCHEMA_FIELD(rover_model, fix_interval, SCHEMA_NUMBER), .low = 0, .high = 1e6},
        {SCHEMA_FIELD(rover_model, scanner, SCHEMA_OBJECT), .members = scanner},
        {SCHEMA_FIELD(rover_model, sonar, SCHEMA_CUSTOM), .read = read_sonar},
        {SCHEMA_FIELD(rover_model, landmarks, SCHEMA_CUSTOM), .read = read_landmark_sensor},
        {.name = "fields", .type = SCHEMA_CUSTOM, .read = read_probes},
        {0}};
    *(rover_model *)target =
        (rover_model){.radius = 0.3,
                      .speed = 0.5,
                      .turn_rate = 0.8,
                      .wheel_sigma = 0.005,
                      .measured_sigma = 0.01,
                      .fixes = true,
                      .fix_sigma = 0.03,
                      .fix_interval = 0.5,
                      .scanner = {.field_of_view = 4.2, .max = 8, .sigma = 0.01}};
    return schema_read(members, value, path, target, error) && check_duties(target, path, error);
}

static bool read_walls(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_polyline, sizeof(polyline), OUTLINE_LIMIT, false};
    scenery *self = target;
    return schema_read_list(&list, value, path, self->walls, &self->wall_count, error);
}

static bool read_landmarks(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {schema_read_pair, sizeof(cairn_point), LANDMARK_LIMIT, false};
    scenery *self = target;
    return schema_read_list(&list, value, path, self->landmarks, &self->landmark_count, error);
}

static bool read_patches(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_patch, sizeof(patch), PATCH_LIMIT, false};
    scenario *self = target;
    return schema_read_list(&list, value, path, self->patches, &self->patch_count, error);
}

static bool read_field(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(wave_field, mean, SCHEMA_NUMBER), .low = -1e6, .high = 1e6},
        {SCHEMA_FIELD(wave_field, spread, SCHEMA_NUMBER), .low = 0, .high = 1e6, .required = true},
        {SCHEMA_FIELD(wave_field, length, SCHEMA_NUMBER), .low = 0.01, .high = 1e4,
         .required = true},
        {0}};
    return schema_read(members, value, path, target, error);
}

static bool read_fields(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_field, sizeof(wave_field), WAVE_FIELD_LIMIT, true};
    scenario *self = target;
    return schema_read_list(&list, value, path, self->fields, &self->field_count, error);
}

static bool read_rovers(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_rover, sizeof(rover_model), FLEET_LIMIT, true};
    scenario *self = target;
    return schema_read_list(&list, value, path, self->rovers, &self->rover_count, error);
}

static bool complete_scenery(scenario *self, problem *error) {
    return (scenery_add(&self->past, &self->lasting) &&
            scenery_add(&self->present, &self->lasting)) ||
           problem_set(error, PROBLEM_INVALID,
                       "there may be at most %d walls and %d landmarks at one time", OUTLINE_LIMIT,
                       LANDMARK_LIMIT);
}

static bool complete_fields(scenario *self, problem *error) {
    /* Inverted, so that no field shares its sequence with a rover's noise. */
    for (size_t i = 0; i < self->field_count; i++)
        wave_field_draw(&self->fields[i], ~((uint64_t)self->seed * WAVE_FIELD_LIMIT + i));
    for (const rover_model *rover = self->rovers; rover < self->rovers + self->rover_count; rover++)
        for (size_t i = 0; i < rover->probe_count; i++)
            if (!scenario_field(self, rover->probes[i].name))
                return problem_set(
                    error, PROBLEM_INVALID,
                    "%s samples \"%s\", which is not among the scenario's \"fields\"", rover->name,
                    rover->probes[i].name);
    return true;
}

scenario *scenario_read(span text, problem *error) {
    static const schema_member change[] = {
        {.name = "walls", .type = SCHEMA_CUSTOM, .read = read_walls},
        {.name = "landmarks", .type = SCHEMA_CUSTOM, .read = read_landmarks},
        {0}};
    static const schema_member members[] = {
        {SCHEMA_FIELD(scenario, session, SCHEMA_CUSTOM), .read = keep_json},
        {SCHEMA_FIELD(scenario, seed, SCHEMA_INTEGER), .low = 0, .high = 2e9},
        {SCHEMA_FIELD(scenario, rate, SCHEMA_NUMBER), .low = 1, .high = 1000},
        {SCHEMA_FIELD(scenario, critical_angle, SCHEMA_NUMBER), .low = 0, .high = 1.6},
        {SCHEMA_NESTED(scenario, "walls", lasting, SCHEMA_CUSTOM), .read = read_walls},
        {SCHEMA_NESTED(scenario, "landmarks", lasting, SCHEMA_CUSTOM), .read = read_landmarks},
        {SCHEMA_NESTED(scenario, "removed", past, SCHEMA_OBJECT), .members = change},
        {SCHEMA_NESTED(scenario, "added", present, SCHEMA_OBJECT), .members = change},
        {.name = "patches", .type = SCHEMA_CUSTOM, .read = read_patches},
        {.name = "fields", .type = SCHEMA_CUSTOM, .read = read_fields},
        {.name = "rovers", .type = SCHEMA_CUSTOM, .read = read_rovers, .required = true},
        {0}};
    scenario *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->rate = 10;
    self->critical_angle = 0.5;
    json_t *given = json_read_object(text, error);
    const bool read = given && schema_read(members, given, "", self, error) &&
                      complete_scenery(self, error) && complete_fields(self, error);
    json_decref(given);
    if (read)
        return self;
    scenario_destroy(self);
    return NULL;
}

void scenario_destroy(scenario *self) {
    if (!self)
        return;
    for (size_t i = 0; i < FLEET_LIMIT; i++) {
        json_decref(self->rovers[i].task);
        json_decref(self->rovers[i].odometry_noise);
    }
    json_decref(self->session);
    free(self);
}

const patch *scenario_patch_at(const scenario *self, cairn_point place) {
    for (const patch *next = self->patches; next < self->patches + self->patch_count; next++)
        if (hypot(place.x - next->centre.x, place.y - next->centre.y) < next->radius)
            return next;
    return NULL;
}

const wave_field *scenario_field(const scenario *self, const char *name) {
    for (const wave_field *next = self->fields; next < self->fields + self->field_count; next++)
        if (strcmp(next->name, name) == 0)
            return next;
    return NULL;
}
