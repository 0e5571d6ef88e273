/* Reading a request and writing its answer, for handlers. */
#include <inttypes.h>
#include <math.h>

#include "server/api/handlers.h"
#include "server/base/decimal.h"
#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/formats/input.h"
#include "server/formats/json_record.h"

const char *call_parameter(const call *self, const char *name) {
    for (size_t i = 0; i < self->matched.count; i++)
        if (span_is(self->matched.at[i].name, name))
            return self->parameters[i];
    return NULL;
}

static bool parse_count(const char *text, int64_t least, int64_t most, int64_t *count) {
    decimal number;
    if (!decimal_parse(span_of(text), &number) || number.value != floor(number.value) ||
        number.value < (double)least || number.value > (double)most)
        return false;
    *count = (int64_t)number.value;
    return true;
}

bool call_id(const call *self, const char *what, int64_t *id, problem *error) {
    const char *text = call_parameter(self, "id");
    return parse_count(text, 1, ID_LIMIT, id) ||
           problem_set(error, PROBLEM_NOT_FOUND, "there is no %s %s", what, text);
}

bool call_query_flag(const call *self, const char *name, bool *value, problem *error) {
    static const char *const spellings[] = {"false", "true", "0", "1", "False", "True", NULL};
    const char *text = http_query(self->request, name);
    const int choice = text_choice(spellings, text);
    if (choice >= 0)
        *value = choice % 2;
    return !text || choice >= 0 || problem_in_member(error, name, "", "must be true or false");
}

bool call_query_time(const call *self, const char *name, cairn_time *value, problem *error) {
    const char *text = http_query(self->request, name);
    return !text || time_parse(span_of(text), value) ||
           problem_in_member(error, name, "", TIME_COMPLAINT);
}

bool call_query_range(const call *self, cairn_time *from, cairn_time *to, problem *error) {
    const bool read =
        call_query_time(self, "from", from, error) && call_query_time(self, "to", to, error);
    *to = cairn_time_earlier(*to, self->at);
    return read;
}

bool call_query_count(const call *self, const char *name, int64_t least, int64_t most,
                      int64_t *value, problem *error) {
    const char *text = http_query(self->request, name);
    return !text || parse_count(text, least, most, value) ||
           problem_in_member(error, name, "", "must be a whole number from %lld to %lld",
                             (long long)least, (long long)most);
}

json_t *call_json_body(const call *self, problem *error) {
    input *in = input_from_memory(self->request->body, MIB, error);
    buffer text = {0};
    json_t *body =
        in && input_read_all(in, &text, error) ? json_read_object(buffer_span(&text), error) : NULL;
    buffer_release(&text);
    input_close(in);
    return body;
}

bool call_read_body(const call *self, const schema_member *members, void *target, problem *error) {
    json_t *body = call_json_body(self, error);
    const bool read = body && schema_read(members, body, "", target, error);
    json_decref(body);
    return read;
}

bool call_settle(const call *self, bool *settled, problem *error) {
    bool wanted = false;
    if (!call_query_flag(self, "settled", &wanted, error))
        return false;
    if (settled)
        *settled = wanted;
    return !wanted || mission_settle(self->api->mission, self->who.session, error);
}

bool call_respond(const call *self, json_t *value, problem *error) {
    return http_respond_json(self->response, value, error);
}

bool call_respond_list(const call *self, json_t *items, const char *next, problem *error) {
    return items &&
           call_respond(self, json_pack("{s:o, s:s?}", "items", items, "next", next), error);
}

bool call_query_page(const call *self, id_page *page, problem *error) {
    *page = (id_page){.before = ID_LIMIT, .limit = 100};
    return call_query_count(self, "before", 1, ID_LIMIT, &page->before, error) &&
           call_query_count(self, "limit", 1, 1000, &page->limit, error);
}

bool call_respond_page(const call *self, json_t *items, const id_page *page, problem *error) {
    char next[320];
    text_format(next, sizeof next, "%s?before=%" PRId64 "&limit=%" PRId64, self->request->path,
                page->next, page->limit);
    return call_respond_list(self, items, page->next ? next : NULL, error);
}

bool call_respond_nothing(const call *self) {
    self->response->status = 204;
    return true;
}

bool call_table_format(const call *self, table_format *format, problem *error) {
    static const char *const extensions[] = {[TABLE_NDJSON] = "ndjson", [TABLE_CSV] = "csv", NULL};
    const int found = text_choice(extensions, call_parameter(self, "format"));
    *format = found < 0 ? TABLE_NDJSON : (table_format)found;
    return found >= 0 ||
           problem_set(error, PROBLEM_NOT_FOUND, "there is no format \"%s\"; use ndjson or csv",
                       call_parameter(self, "format"));
}
