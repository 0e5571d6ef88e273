/* Alerts: listing them, and acknowledging. */
#include <inttypes.h>

#include "server/api/handlers.h"
#include "server/base/json.h"
#include "server/base/schema.h"

enum { USUAL_PAGE = 200, PAGE_LIMIT = 1000 };

json_t *alert_json(const alert *shown) {
    json_t *acknowledged =
        shown->acknowledged_at == CAIRN_NEVER
            ? json_null()
            : json_pack("{s:s, s:o, s:s}", "by", shown->acknowledged_by, "at",
                        json_time(shown->acknowledged_at), "comment", shown->comment);
    return json_pack("{s:I, s:s, s:s, s:o, s:o, s:o, s:b, s:o, s:s?}", "id", (json_int_t)shown->id,
                     "kind", shown->kind, "rover", shown->rover, "t", json_time(shown->t),
                     "cleared_t", json_time(shown->cleared_t), "acknowledged", acknowledged,
                     "withdrawn", shown->withdrawn, "raised_at", json_time(shown->raised_at),
                     "subject", *shown->subject ? shown->subject : NULL);
}

typedef struct {
    int64_t session;
    alert_selection which;
    int64_t key, limit;
    buffer found;
} selection;

static bool run_selection(database *db, void *context, problem *error) {
    selection *self = context;
    alerts_select(db, self->session, self->which, self->key, self->limit, &self->found);
    return buffer_ok(&self->found, error);
}

static bool select_alerts(const call *self, selection *wanted, problem *error) {
    return mission_session_id(self->api->mission, self->who.session, &wanted->session, error) &&
           store_read(self->api->storage, run_selection, wanted, error);
}

static bool respond_page(const call *self, const buffer *found, size_t page_size, problem *error) {
    const alert *alerts = BUFFER_ITEMS(const alert, found);
    const size_t count = BUFFER_COUNT(alert, found);
    json_t *items = json_array();
    for (size_t i = 0; i < count && i < page_size; i++)
        json_array_append_new(items, alert_json(&alerts[i]));
    char next[256];
    if (count > page_size)
        text_format(next, sizeof next, API_ROOT "/sessions/%s/alerts?after=%" PRId64 "&limit=%zu",
                    self->who.session, alerts[page_size - 1].id, page_size);
    return items ? call_respond_list(self, items, count > page_size ? next : NULL, error)
                 : problem_out_of_memory(error);
}

bool alerts_list(call *self, problem *error) {
    int64_t after = 0, page_size = USUAL_PAGE;
    if (!call_query_count(self, "after", 0, ID_LIMIT, &after, error) ||
        !call_query_count(self, "limit", 1, PAGE_LIMIT, &page_size, error))
        return false;
    /* One more than a page shows whether there is a next one. */
    selection wanted = {.which = ALERTS_AFTER_ID, .key = after, .limit = page_size + 1};
    const bool listed = select_alerts(self, &wanted, error) &&
                        respond_page(self, &wanted.found, (size_t)page_size, error);
    buffer_release(&wanted.found);
    return listed;
}

static bool refuse_missing(int64_t id, problem *error) {
    return problem_set(error, PROBLEM_NOT_FOUND, "this session has no alert %" PRId64, id);
}

bool alerts_get(call *self, problem *error) {
    selection wanted = {.which = ALERTS_WITH_ID, .limit = 1};
    const bool shown =
        call_id(self, "alert", &wanted.key, error) && select_alerts(self, &wanted, error) &&
        (wanted.found.size > 0 || refuse_missing(wanted.key, error)) &&
        call_respond(self, alert_json(BUFFER_ITEMS(const alert, &wanted.found)), error);
    buffer_release(&wanted.found);
    return shown;
}

typedef struct {
    int64_t session, id;
    const char *by; /* NULL takes it back. */
    char comment[COMMENT_LIMIT + 1];
} acknowledgement;

static bool store_acknowledgement(database *db, void *context, problem *error) {
    const acknowledgement *self = context;
    return alerts_acknowledge(db, self->session, self->id, self->by, self->comment) ||
           refuse_missing(self->id, error);
}

static bool acknowledge(call *self, acknowledgement *change, problem *error) {
    if (!mission_session_id(self->api->mission, self->who.session, &change->session, error) ||
        !call_id(self, "alert", &change->id, error) ||
        !store_write(self->api->storage, store_acknowledgement, change, error))
        return false;
    mission_alerts_changed(self->api->mission);
    return alerts_get(self, error);
}

bool alerts_post_acknowledgement(call *self, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(acknowledgement, comment, SCHEMA_TEXT), .high = COMMENT_LIMIT}, {0}};
    acknowledgement change = {.by = self->caller.name};
    return call_read_body(self, members, &change, error) && acknowledge(self, &change, error);
}

bool alerts_delete_acknowledgement(call *self, problem *error) {
    return acknowledge(self, &(acknowledgement){0}, error);
}
