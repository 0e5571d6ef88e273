/* Alerts: listing them, what operators do about them, and their history. */
#include <inttypes.h>

#include "server/api/handlers.h"
#include "server/base/schema.h"
#include "server/store/alert_handling.h"
#include "server/store/alert_history.h"

enum { USUAL_PAGE = 200, PAGE_LIMIT = 1000, SHELF_LIMIT = 30 * 24 * 3600 /* s */ };

json_t *alert_json(const alert *shown) {
    json_t *summary = alert_summary(shown);
    if (alert_add_evidence(summary, span_of(shown->evidence)))
        return summary;
    json_decref(summary);
    return NULL;
}

typedef struct {
    int64_t session, after, size;
    const char *state; /* NULL for any. */
    buffer found;
} page;

/* One more than a page shows whether there is a next one. */
static bool read_page(database *db, void *context, problem *error) {
    page *self = context;
    if (self->state)
        alerts_select_in_state(db, self->session, self->state, self->after, self->size + 1,
                               &self->found);
    else
        alerts_select(db, self->session, ALERTS_AFTER_ID, self->after, self->size + 1,
                      &self->found);
    return buffer_ok(&self->found, error);
}

/* What operators did is on the station's clock, and stays as it is now. */
static void turn_back(alert *shown, cairn_time at) {
    if (shown->cleared_t <= at || shown->cleared_t == CAIRN_NEVER || shown->withdrawn)
        return;
    shown->cleared_t = CAIRN_NEVER;
    if (shown->cleared.at == CAIRN_NEVER && shown->shelved.at == CAIRN_NEVER)
        text_format(shown->state, sizeof shown->state, "%s",
                    shown->acknowledged.at == CAIRN_NEVER ? "active" : "acknowledged");
}

static bool respond_page(const call *self, const page *read, problem *error) {
    alert *alerts = BUFFER_ITEMS(alert, &read->found);
    const size_t count = BUFFER_COUNT(alert, &read->found), page_size = (size_t)read->size;
    json_t *items = json_array();
    for (size_t i = 0; i < count && i < page_size; i++) {
        turn_back(&alerts[i], self->at);
        if (alerts[i].t <= self->at)
            json_array_append_new(items, alert_json(&alerts[i]));
    }
    char next[320], moment[48] = "";
    if (self->at != CAIRN_NEVER)
        text_format(moment, sizeof moment, "&at=%.6f", cairn_seconds(self->at));
    if (count > page_size)
        text_format(next, sizeof next,
                    API_ROOT "/sessions/%s/alerts?after=%" PRId64 "&limit=%zu%s%s%s",
                    self->who.session, alerts[page_size - 1].id, page_size,
                    read->state ? "&state=" : "", read->state ? read->state : "", moment);
    return items ? call_respond_list(self, items, count > page_size ? next : NULL, error)
                 : problem_out_of_memory(error);
}

bool alerts_list(call *self, problem *error) {
    page wanted = {.size = USUAL_PAGE, .state = http_query(self->request, "state")};
    if (wanted.state && text_choice(alert_states, wanted.state) < 0)
        return problem_in_member(error, "state", "",
                                 "must be active, recovered, acknowledged, shelved or cleared");
    if (wanted.state && self->at != CAIRN_NEVER)
        return problem_in_member(error, "state", "",
                                 "is of the present, and cannot go with \"at\"");
    const bool listed =
        call_query_count(self, "after", 0, ID_LIMIT, &wanted.after, error) &&
        call_query_count(self, "limit", 1, PAGE_LIMIT, &wanted.size, error) &&
        mission_session_id(self->api->mission, self->who.session, &wanted.session, error) &&
        store_read(self->api->storage, read_page, &wanted, error) &&
        respond_page(self, &wanted, error);
    buffer_release(&wanted.found);
    return listed;
}

/* A request about one alert. */
typedef struct {
    int64_t session, id;
    const alert_action *action;
    alert found;
    json_t *history;
} matter;

static bool identify(const call *self, matter *out, problem *error) {
    return call_id(self, "alert", &out->id, error) &&
           mission_session_id(self->api->mission, self->who.session, &out->session, error);
}

static bool read_alert(database *db, void *context, problem *error) {
    matter *self = context;
    return alerts_find(db, self->session, self->id, &self->found) ||
           problem_set(error, PROBLEM_NOT_FOUND, "this session has no alert %" PRId64, self->id);
}

bool alerts_get(call *self, problem *error) {
    matter asked = {0};
    return identify(self, &asked, error) &&
           store_read(self->api->storage, read_alert, &asked, error) &&
           call_respond(self, alert_json(&asked.found), error);
}

static bool read_history(database *db, void *context, problem *error) {
    matter *self = context;
    return read_alert(db, self, error) &&
           (alert_history_read(db, self->id, self->history) || problem_out_of_memory(error));
}

bool alerts_get_history(call *self, problem *error) {
    matter asked = {.history = json_array()};
    const bool listed = identify(self, &asked, error) &&
                        store_read(self->api->storage, read_history, &asked, error) &&
                        call_respond_list(self, json_incref(asked.history), NULL, error);
    json_decref(asked.history);
    return listed;
}

static bool store_action(database *db, void *context, problem *error) {
    matter *self = context;
    alert_handle(db, self->session, self->id, self->action);
    return read_alert(db, self, error);
}

static bool act(const call *self, const alert_action *action, problem *error) {
    matter asked = {.action = action};
    if (!identify(self, &asked, error) ||
        !store_write(self->api->storage, store_action, &asked, error))
        return false;
    mission_alerts_changed(self->api->mission);
    return call_respond(self, alert_json(&asked.found), error);
}

static bool take(const call *self, alert_measure measure, problem *error) {
    static const schema_member comment_only[] = {
        {SCHEMA_FIELD(alert_action, comment, SCHEMA_TEXT), .high = COMMENT_LIMIT}, {0}};
    static const schema_member timed[] = {
        {SCHEMA_FIELD(alert_action, seconds, SCHEMA_NUMBER), .required = true, .low = 0.1,
         .high = SHELF_LIMIT},
        {SCHEMA_FIELD(alert_action, comment, SCHEMA_TEXT), .high = COMMENT_LIMIT},
        {0}};
    alert_action action = {.measure = measure, .by = self->caller.name};
    return call_read_body(self, measure == ALERT_SHELVE ? timed : comment_only, &action, error) &&
           act(self, &action, error);
}

static bool undo(const call *self, alert_measure measure, problem *error) {
    return act(self, &(alert_action){.measure = measure, .undo = true, .by = self->caller.name},
               error);
}

bool alerts_post_acknowledgement(call *self, problem *error) {
    return take(self, ALERT_ACKNOWLEDGE, error);
}

bool alerts_delete_acknowledgement(call *self, problem *error) {
    return undo(self, ALERT_ACKNOWLEDGE, error);
}

bool alerts_post_shelving(call *self, problem *error) {
    return take(self, ALERT_SHELVE, error);
}

bool alerts_delete_shelving(call *self, problem *error) {
    return undo(self, ALERT_SHELVE, error);
}

bool alerts_post_clearing(call *self, problem *error) {
    return take(self, ALERT_CLEAR, error);
}

bool alerts_delete_clearing(call *self, problem *error) {
    return undo(self, ALERT_CLEAR, error);
}
