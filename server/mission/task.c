#include "server/mission/task.h"

#include <math.h>

#include "server/base/decimal.h"
#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/mission/description.h"

#define DEFAULT_UNTIL 0.3

enum { SHOWN_WAYPOINTS = 64 };

static const char *const kinds[] = {"idle", "goto", "explore", "repeat", "survey", NULL};
static const char *const sensor_models[] = {"nearest", "diagnosis", "gaussian", NULL};
static const char *const confidence_models[] = {"distance", "innovation", "comparison", NULL};
static const char *const entropies[] = {"flat", "random", NULL};

#define COMMON_MEMBERS                                                                             \
    {SCHEMA_FIELD(task, kind, SCHEMA_CHOICE), .choices = kinds, .required = true}, {               \
        SCHEMA_FIELD(task, from, SCHEMA_NUMBER), .low = -TIME_LIMIT, .high = TIME_LIMIT            \
    }

static const schema_member idle_members[] = {COMMON_MEMBERS, {0}};

static const schema_member goto_members[] = {
    COMMON_MEMBERS,
    {SCHEMA_NESTED(task, "x", goal.x, SCHEMA_NUMBER), SCHEMA_COORDINATES, .required = true},
    {SCHEMA_NESTED(task, "y", goal.y, SCHEMA_NUMBER), SCHEMA_COORDINATES, .required = true},
    {0}};

static const schema_member explore_members[] = {
    COMMON_MEMBERS,
    {SCHEMA_FIELD(task, area, SCHEMA_CUSTOM), .read = area_read},
    {SCHEMA_FIELD(task, entropy, SCHEMA_CHOICE), .choices = entropies},
    {SCHEMA_FIELD(task, seed, SCHEMA_INTEGER), .low = 0, .high = 2e9},
    {0}};

static const schema_member repeat_members[] = {
    COMMON_MEMBERS,
    {SCHEMA_FIELD(task, route, SCHEMA_NAME), .required = true},
    {SCHEMA_FIELD(task, sensor_model, SCHEMA_CHOICE), .choices = sensor_models},
    {SCHEMA_FIELD(task, confidence_model, SCHEMA_CHOICE), .choices = confidence_models},
    {0}};

static const schema_member survey_members[] = {
    COMMON_MEMBERS,
    {SCHEMA_FIELD(task, field, SCHEMA_NAME), .required = true},
    {SCHEMA_FIELD(task, area, SCHEMA_CUSTOM), .read = area_read},
    {SCHEMA_FIELD(task, until, SCHEMA_NUMBER), .low = 0.01, .high = 1},
    {0}};

const char *task_kind_name(task_kind kind) {
    return kinds[kind];
}

bool task_read(const json_t *given, task *out, problem *error) {
    static const schema_member *const members[] = {idle_members, goto_members, explore_members,
                                                   repeat_members, survey_members};
    const int kind = text_choice(kinds, json_string_value(json_object_get(given, "kind")));
    *out = (task){.stored = out->stored,
                  .has_area = schema_has(given, "area"),
                  .until = DEFAULT_UNTIL,
                  .from = NAN};
    if (kind < 0)
        return problem_in_member(
            error, "kind", "",
            "must be one of \"idle\", \"goto\", \"explore\", \"repeat\", \"survey\"");
    return schema_read(members[kind], given, "", out, error);
}

bool task_read_stored(task *self, problem *error) {
    json_t *given = json_read_object(span_of(self->stored.description), error);
    const bool read = given && task_read(given, self, error);
    json_decref(given);
    return read;
}

bool task_load(database *db, int64_t rover, cairn_time t, task *out, problem *error) {
    *out = (task){0};
    tasks_in_force(db, rover, t, &out->stored);
    return out->stored.id == 0 || task_read_stored(out, error);
}

cairn_errand task_errand(const task *self, cairn_box session_area) {
    return (cairn_errand){.exploring = self->kind == TASK_EXPLORE,
                          .goal = self->goal,
                          .area = self->has_area ? cairn_box_overlap(self->area, session_area)
                                                 : session_area,
                          .random_start = self->entropy == 1,
                          .seed = (uint64_t)self->seed};
}

static json_t *to_the_millimetre(double metres) {
    return json_estimate(round(metres * 1000) / 1000);
}

json_t *task_path_json(const cairn_path *path) {
    json_t *points = json_array();
    const size_t stride = 1 + path->count / SHOWN_WAYPOINTS;
    for (size_t i = 0; i < path->count; i++)
        if (i % stride == 0 || i + 1 == path->count)
            json_array_append_new(points,
                                  json_pack("[o, o]", to_the_millimetre(path->at[i].point.x),
                                            to_the_millimetre(path->at[i].point.y)));
    return points;
}

json_t *task_guidance_json(const cairn_guidance *advised) {
    json_t *goal = advised->has_goal ? json_pack("{s:o, s:o}", "x", json_estimate(advised->goal.x),
                                                 "y", json_estimate(advised->goal.y))
                                     : NULL;
    return json_pack(
        "{s:o*, s:o, s:o*, s:s*}", "goal", goal, "path", task_path_json(&advised->path), "heading",
        advised->has_heading ? json_estimate(advised->heading) : NULL, "reason", advised->reason);
}

json_t *task_json(const task *self, const cairn_guidance *advised) {
    const stored_task *stored = &self->stored;
    json_t *shown =
        json_pack("{s:s, s:s}", "kind", kinds[self->kind], "status",
                  advised && advised->suspended ? "suspended" : task_status_names[stored->status]);
    if (stored->id == 0)
        return shown;
    problem ignored; /* It was read before. */
    json_object_update_new(shown, json_read_object(span_of(stored->description), &ignored));
    json_object_update_new(
        shown, json_pack("{s:I, s:s, s:o, s:o, s:s*}", "id", (json_int_t)stored->id, "set_by",
                         stored->set_by, "set_at", json_time(stored->set_at), "ended_t",
                         json_time(stored->ended_t), "reason", text_or_null(stored->reason)));
    if (advised)
        json_object_update_new(shown, task_guidance_json(advised));
    return shown;
}
