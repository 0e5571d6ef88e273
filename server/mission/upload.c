#include "server/mission/upload.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/formats/log_inspection.h"
#include "server/mission/archive/archive.h"

static bool read_strings(const json_t *value, const char *path, void *target, problem *error) {
    const char *key;
    json_t *item;
    if (!json_is_object(value))
        return problem_in_member(error, path, "", "must be an object");
    json_object_foreach((json_t *)value, key, item) {
        if (!json_is_string(item))
            return problem_in_member(error, path, key, "must be a string");
    }
    *(const json_t **)target = value;
    return true;
}

static void release_order(upload_order *self) {
    json_decref(self->topics);
    json_decref(self->columns);
}

bool upload_take_order(upload *self, json_t *given, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(upload_order, session, SCHEMA_NAME), .required = true},
        {SCHEMA_FIELD(upload_order, rover, SCHEMA_NAME)},
        {SCHEMA_FIELD(upload_order, topics, SCHEMA_CUSTOM), .read = read_strings},
        {SCHEMA_FIELD(upload_order, columns, SCHEMA_CUSTOM), .read = read_strings},
        {0}};
    upload_order order = {0};
    if (!schema_read(members, given, "", &order, error))
        return false;
    if (self->is_archive == (*order.rover != '\0'))
        return problem_in_member(error, "rover", "", "%s",
                                 self->is_archive ? "is not for an archive, which names its own"
                                                  : "is missing: a log is one rover's");
    if (upload_is_busy(self) || self->status == UPLOAD_DONE)
        return problem_set(error, PROBLEM_CONFLICT, "the upload %s",
                           upload_is_busy(self) ? "is still being read" : "has been imported");
    release_order(&self->order);
    self->order = order;
    json_incref(order.topics);
    json_incref(order.columns);
    return true;
}

static bool note_progress(void *context, size_t records, double share, problem *error) {
    (void)records;
    upload *self = context;
    self->progress = share;
    return !self->abandoned || problem_set(error, PROBLEM_CONFLICT, "it was stopped");
}

static json_t *inspect(upload *self, const log_watcher *watcher, problem *error) {
    if (!self->is_archive)
        return log_inspect(self->path, &(log_options){0}, watcher, error);
    json_t *manifest = archive_manifest(self->path, error);
    json_t *summary = manifest ? archive_summary(manifest) : NULL;
    if (manifest && !summary)
        problem_out_of_memory(error);
    json_decref(manifest);
    return summary;
}

upload_result upload_work(upload *self, mission *station) {
    const log_watcher watcher = {note_progress, self};
    const upload_order *order = &self->order;
    upload_result result = {0};
    problem *error = &result.failure;
    bool worked;
    if (self->status == UPLOAD_INSPECTING) {
        result.contents = inspect(self, &watcher, error);
        worked = result.contents != NULL;
    } else if (self->is_archive) {
        worked = mission_import_archive(station, order->session, self->path, &watcher,
                                        &result.tally, error);
    } else {
        worked = mission_import_log(station, (address){order->session, order->rover}, self->path,
                                    &(log_options){order->topics, order->columns}, &watcher,
                                    &result.tally, error);
    }
    if (worked)
        error->kind = PROBLEM_NONE;
    if (worked && self->status == UPLOAD_IMPORTING)
        unlink(self->path);
    return result;
}

void upload_conclude(upload *self, const upload_result *result) {
    json_t *contents = result->contents ? result->contents : self->result.contents;
    json_decref(self->result.tally.warnings);
    self->result = *result;
    self->result.contents = contents;
    if (result->failure.kind != PROBLEM_NONE)
        self->status = UPLOAD_FAILED;
    else
        self->status = self->status == UPLOAD_INSPECTING ? UPLOAD_READY : UPLOAD_DONE;
}

json_t *upload_json(const upload *self) {
    static const char *const statuses[] = {"inspecting", "ready", "importing", "done", "failed"};
    const upload_result *result = &self->result;
    const double progress = upload_is_busy(self) ? cairn_clamp(self->progress, 0, 1) : NAN;
    return json_pack("{s:I, s:s, s:I, s:s, s:s, s:o, s:O?, s:s?, s:s?, s:I, s:I, s:o, s:s?}", "id",
                     (json_int_t)self->id, "name", self->name, "size", (json_int_t)self->size,
                     "kind", self->is_archive ? "archive" : "log", "status", statuses[self->status],
                     "progress", json_estimate(progress), "contents", result->contents, "session",
                     text_or_null(self->order.session), "rover", text_or_null(self->order.rover),
                     "accepted", (json_int_t)result->tally.accepted, "duplicates",
                     (json_int_t)result->tally.duplicates, "warnings",
                     result->tally.warnings ? json_incref(result->tally.warnings) : json_array(),
                     "failure", self->status == UPLOAD_FAILED ? result->failure.detail : NULL);
}

void upload_destroy(upload *self) {
    unlink(self->path);
    release_order(&self->order);
    json_decref(self->result.contents);
    json_decref(self->result.tally.warnings);
    free(self);
}
