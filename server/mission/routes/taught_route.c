#include "server/mission/routes/taught_route.h"

#include <stdlib.h>

#include "server/base/decimal.h"
#include "server/base/json.h"
#include "server/mission/routes/learning.h"

taught_route *taught_route_learn(const route_entry *entry, const stored_lesson *lesson,
                                 problem *error) {
    cairn_route *learned = lesson_learn(lesson, error);
    if (!learned)
        return NULL;
    taught_route *self = calloc(1, sizeof *self);
    if (!self) {
        cairn_route_destroy(learned);
        problem_out_of_memory(error);
        return NULL;
    }
    atomic_init(&self->owners, 1);
    self->id = entry->id;
    memcpy(self->name, entry->name, sizeof self->name);
    self->summary = entry->summary;
    self->summary.length = learned->length;
    self->summary.keyframe_count = (int64_t)learned->keyframe_count;
    self->summary.landmark_count = (int64_t)learned->landmark_count;
    self->learned = learned;
    return self;
}

taught_route *taught_route_share(taught_route *self) {
    if (self)
        atomic_fetch_add(&self->owners, 1);
    return self;
}

void taught_route_release(taught_route *self) {
    if (!self || atomic_fetch_sub(&self->owners, 1) > 1)
        return;
    cairn_route_destroy(self->learned);
    free(self);
}

json_t *route_summary_json(const char *name, const route_summary *summary) {
    return json_pack(
        "{s:s, s:s, s:s, s:o, s:o, s:o, s:o, s:I, s:I, s:s, s:o}", "name", name, "session",
        summary->session, "rover", summary->rover, "from", json_time(summary->first_t), "to",
        json_time(summary->last_t), "length", json_estimate(summary->length), "duration",
        json_time(summary->last_t - summary->first_t), "keyframe_count",
        (json_int_t)summary->keyframe_count, "landmark_count", (json_int_t)summary->landmark_count,
        "taught_by", summary->taught_by, "taught_at", json_time(summary->taught_at));
}

static const char *const columns[] = {"tau", "x", "y", "theta", "v", "w"};

typedef struct {
    double cells[COUNT_OF(columns)];
} keyframe_row;

static keyframe_row row_of(const cairn_keyframe *keyframe) {
    return (keyframe_row){{keyframe->tau, keyframe->pose.x, keyframe->pose.y, keyframe->pose.theta,
                           keyframe->speed, keyframe->turn_rate}};
}

static json_t *keyframe_json(const cairn_keyframe *keyframe) {
    const keyframe_row row = row_of(keyframe);
    json_t *shown = json_object();
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        json_object_set_new(shown, columns[i], json_estimate(row.cells[i]));
    return shown;
}

static json_t *whole_json(const taught_route *self) {
    const cairn_route *learned = self->learned;
    json_t *keyframes = json_array(), *landmarks = json_array();
    for (size_t i = 0; i < learned->keyframe_count; i++)
        json_array_append_new(keyframes, keyframe_json(&learned->keyframes[i]));
    for (size_t i = 0; i < learned->landmark_count; i++)
        json_array_append_new(landmarks,
                              json_point(learned->landmarks[i].x, learned->landmarks[i].y));
    json_t *shown = route_summary_json(self->name, &self->summary);
    json_object_set_new(shown, "keyframes", keyframes);
    json_object_set_new(shown, "landmarks", landmarks);
    return shown;
}

void taught_route_write_json(buffer *out, const taught_route *self) {
    json_t *shown = whole_json(self);
    json_write(out, shown);
    buffer_put(out, '\n');
    json_decref(shown);
}

static const char *after_cell(size_t column) {
    return column + 1 < COUNT_OF(columns) ? "," : "\r\n";
}

void taught_route_write_csv(buffer *out, const taught_route *self) {
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        buffer_printf(out, "%s%s", columns[i], after_cell(i));
    for (size_t k = 0; k < self->learned->keyframe_count; k++) {
        const keyframe_row row = row_of(&self->learned->keyframes[k]);
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            if (isfinite(row.cells[i]))
                decimal_write(out, estimate_rounded(row.cells[i]));
            buffer_print(out, after_cell(i));
        }
    }
}
