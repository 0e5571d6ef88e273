#include "server/simulator/scenario.h"

#include <math.h>
#include <stdlib.h>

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
        {SCHEMA_FIELD(rover_model, start, SCHEMA_OBJECT), .members = start},
        {SCHEMA_FIELD(rover_model, radius, SCHEMA_NUMBER), .low = 0, .high = 100},
        {SCHEMA_FIELD(rover_model, turn_radius, SCHEMA_NUMBER), .low = 0, .high = 100},
        {.name = "infrared", .type = SCHEMA_CUSTOM, .read = read_rangers},
        {SCHEMA_FIELD(rover_model, speed, SCHEMA_NUMBER), .low = 0.001, .high = 100},
        {SCHEMA_FIELD(rover_model, turn_rate, SCHEMA_NUMBER), .low = 0.001, .high = 100},
        {SCHEMA_FIELD(rover_model, wheel_sigma, SCHEMA_NUMBER), SIGMAS},
        {SCHEMA_FIELD(rover_model, measured_sigma, SCHEMA_NUMBER), SIGMAS},
        {SCHEMA_FIELD(rover_model, fix_sigma, SCHEMA_NUMBER), SIGMAS},
        {SCHEMA_FIELD(rover_model, fix_interval, SCHEMA_NUMBER), .low = 0, .high = 1e6},
        {SCHEMA_FIELD(rover_model, scanner, SCHEMA_OBJECT), .members = scanner},
        {SCHEMA_FIELD(rover_model, sonar, SCHEMA_CUSTOM), .read = read_sonar},
        {0}};
    *(rover_model *)target =
        (rover_model){.radius = 0.3,
                      .speed = 0.5,
                      .turn_rate = 0.8,
                      .wheel_sigma = 0.005,
                      .measured_sigma = 0.01,
                      .fix_sigma = 0.03,
                      .fix_interval = 0.5,
                      .scanner = {.field_of_view = 4.2, .max = 8, .sigma = 0.01}};
    return schema_read(members, value, path, target, error) &&
           (schema_has(value, "route") || schema_has(value, "task") ||
            problem_in_member(error, path, "", "needs a \"route\" or a \"task\""));
}

static bool read_walls(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_polyline, sizeof(polyline), OUTLINE_LIMIT, false};
    scenario *self = target;
    return schema_read_list(&list, value, path, self->walls, &self->wall_count, error);
}

static bool read_patches(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_patch, sizeof(patch), PATCH_LIMIT, false};
    scenario *self = target;
    return schema_read_list(&list, value, path, self->patches, &self->patch_count, error);
}

static bool read_rovers(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_rover, sizeof(rover_model), FLEET_LIMIT, true};
    scenario *self = target;
    return schema_read_list(&list, value, path, self->rovers, &self->rover_count, error);
}

scenario *scenario_read(span text, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(scenario, session, SCHEMA_CUSTOM), .read = keep_json},
        {SCHEMA_FIELD(scenario, seed, SCHEMA_INTEGER), .low = 0, .high = 2e9},
        {SCHEMA_FIELD(scenario, rate, SCHEMA_NUMBER), .low = 1, .high = 1000},
        {SCHEMA_FIELD(scenario, critical_angle, SCHEMA_NUMBER), .low = 0, .high = 1.6},
        {.name = "walls", .type = SCHEMA_CUSTOM, .read = read_walls},
        {.name = "patches", .type = SCHEMA_CUSTOM, .read = read_patches},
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
    const bool read = given && schema_read(members, given, "", self, error);
    json_decref(given);
    if (read)
        return self;
    scenario_destroy(self);
    return NULL;
}

void scenario_destroy(scenario *self) {
    if (!self)
        return;
    for (size_t i = 0; i < FLEET_LIMIT; i++)
        json_decref(self->rovers[i].task);
    json_decref(self->session);
    free(self);
}

static double distance_to_segment(cairn_pose from, cairn_point ahead, cairn_point a,
                                  cairn_point b) {
    const cairn_point edge = {b.x - a.x, b.y - a.y}, offset = {a.x - from.x, a.y - from.y};
    const double slant = ahead.x * edge.y - ahead.y * edge.x;
    if (slant == 0)
        return INFINITY;
    const double along = (offset.x * edge.y - offset.y * edge.x) / slant;
    const double across = (offset.x * ahead.y - offset.y * ahead.x) / slant;
    return along > 0 && across >= 0 && across <= 1 ? along : INFINITY;
}

wall_hit scenario_cast(const scenario *self, cairn_pose from) {
    const cairn_point ahead = {cos(from.theta), sin(from.theta)};
    double nearest = INFINITY;
    const cairn_point *ends = NULL;
    for (const polyline *wall = self->walls; wall < self->walls + self->wall_count; wall++)
        for (size_t i = 1; i < wall->count; i++) {
            const double distance =
                distance_to_segment(from, ahead, wall->corners[i - 1], wall->corners[i]);
            if (distance < nearest) {
                nearest = distance;
                ends = &wall->corners[i - 1];
            }
        }
    return (wall_hit){nearest, ends ? cairn_bearing(ends[0], ends[1]) : 0};
}

const patch *scenario_patch_at(const scenario *self, cairn_point place) {
    for (const patch *next = self->patches; next < self->patches + self->patch_count; next++)
        if (hypot(place.x - next->centre.x, place.y - next->centre.y) < next->radius)
            return next;
    return NULL;
}
