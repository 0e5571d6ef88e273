/* A rover's marks, and the fit of its mobility detector to them. */
#include "server/mission/calibration/calibration.h"

#include "server/api/handlers.h"
#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/mission/description.h"

static json_t *mark_json(const stored_mark *shown) {
    return json_pack("{s:I, s:s, s:o, s:o, s:s, s:o}", "id", (json_int_t)shown->id, "label",
                     mark_label_names[shown->is.label], "from", json_time(shown->is.from), "to",
                     json_time(shown->is.to), "by", shown->by, "at", json_time(shown->at));
}

bool marks_list(call *self, problem *error) {
    buffer found = {0};
    json_t *items = json_array();
    bool listed = mission_list_marks(self->api->mission, self->who, &found, error);
    for (size_t i = 0; listed && i < BUFFER_COUNT(stored_mark, &found); i++)
        listed =
            json_array_append_new(items, mark_json(&BUFFER_ITEMS(stored_mark, &found)[i])) == 0 ||
            problem_out_of_memory(error);
    buffer_release(&found);
    listed = listed && call_respond_list(self, json_incref(items), NULL, error);
    json_decref(items);
    return listed;
}

typedef struct {
    cairn_mark_label label;
    double from, to;
} given_mark;

#define TIMES .low = -1e12, .high = 1e12

bool marks_post(call *self, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(given_mark, label, SCHEMA_CHOICE), .choices = mark_label_names,
         .required = true},
        {SCHEMA_FIELD(given_mark, from, SCHEMA_NUMBER), TIMES, .required = true},
        {SCHEMA_FIELD(given_mark, to, SCHEMA_NUMBER), TIMES, .required = true},
        {0}};
    given_mark given = {0};
    if (!call_read_body(self, members, &given, error))
        return false;
    stored_mark mark = {
        .is = {given.label, cairn_time_from_seconds(given.from), cairn_time_from_seconds(given.to)},
        .at = clock_wall()};
    text_format(mark.by, sizeof mark.by, "%s", self->caller.name);
    if (mark.is.to <= mark.is.from)
        return problem_in_member(error, "to", "", "must be later than \"from\"");
    if (!mission_add_mark(self->api->mission, self->who, &mark, error))
        return false;
    self->response->status = 201;
    return call_respond(self, mark_json(&mark), error);
}

bool marks_delete(call *self, problem *error) {
    int64_t id;
    return call_id(self, "mark", &id, error) &&
           mission_remove_mark(self->api->mission, self->who, id, error) &&
           call_respond_nothing(self);
}

bool calibration_get(call *self, problem *error) {
    const char *named = http_query(self->request, "model");
    const int model = text_choice(mobility_model_names, named);
    if (named && model < 0)
        return problem_in_member(error, "model", "", "must be \"robust\" or \"published\"");
    const calibration_request request = {.model = named ? model : MODEL_IN_USE};
    json_t *shown = mission_calibrate(self->api->mission, self->who, request, error);
    return shown && call_respond(self, shown, error);
}

bool calibration_post(call *self, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(calibration_request, model, SCHEMA_CHOICE), .choices = mobility_model_names},
        {0}};
    calibration_request request = {.model = MODEL_IN_USE, .apply = true};
    bool settled; /* A wrong flag is refused before anything is applied. */
    if (!call_query_flag(self, "settled", &settled, error) ||
        !call_read_body(self, members, &request, error))
        return false;
    json_t *shown = mission_calibrate(self->api->mission, self->who, request, error);
    const bool answered =
        shown && call_settle(self, NULL, error) && call_respond(self, json_incref(shown), error);
    json_decref(shown);
    return answered;
}
