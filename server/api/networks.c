/* Bayesian networks: their files, and questions about them. */
#include "server/store/networks.h"
#include "server/api/handlers.h"
#include "server/base/json.h"
#include "server/formats/network_json.h"
#include "server/mission/networks/library.h"

static json_t *entry_json(const network_entry *entry) {
    return json_pack("{s:s, s:I}", "name", entry->name, "nodes", (json_int_t)entry->nodes);
}

bool networks_list(call *self, problem *error) {
    buffer entries = {0};
    const bool selected = networks_select(self->api->storage, &entries, error);
    json_t *items = selected ? json_array() : NULL;
    for (size_t i = 0; items && i < BUFFER_COUNT(network_entry, &entries); i++)
        json_array_append_new(items, entry_json(&BUFFER_ITEMS(const network_entry, &entries)[i]));
    buffer_release(&entries);
    return selected &&
           (items ? call_respond_list(self, items, NULL, error) : problem_out_of_memory(error));
}

bool networks_get(call *self, problem *error) {
    network_entry entry;
    return networks_find(self->api->storage, call_parameter(self, "name"), &entry, NULL, error) &&
           call_respond(self, entry_json(&entry), error);
}

bool networks_put(call *self, problem *error) {
    bool created;
    if (!mission_put_network(self->api->mission, call_parameter(self, "name"), self->request->body,
                             &created, error))
        return false;
    self->response->status = created ? 201 : 200;
    return networks_get(self, error);
}

bool networks_delete(call *self, problem *error) {
    return mission_remove_network(self->api->mission, call_parameter(self, "name"), error) &&
           call_respond_nothing(self);
}

static void write_outline(buffer *out, const cairn_network *network) {
    json_t *outline = network_json(network, false);
    json_write(out, outline);
    buffer_put(out, '\n');
    json_decref(outline);
}

static const network_format *find_format(const char *extension, problem *error) {
    for (const network_format *format = network_formats; format->extension; format++)
        if (strcmp(format->extension, extension) == 0)
            return format;
    buffer known = {0};
    for (const network_format *format = network_formats; format->extension; format++)
        buffer_list_add(&known, format->extension);
    problem_set(error, PROBLEM_NOT_FOUND, "there is no network format \"%s\"; use %s", extension,
                buffer_text(&known));
    buffer_release(&known);
    return NULL;
}

bool networks_export(call *self, problem *error) {
    const char *name = call_parameter(self, "name");
    const network_format *format = find_format(call_parameter(self, "format"), error);
    bool tables = true;
    if (!format || !call_query_flag(self, "tables", &tables, error))
        return false;
    if (!tables && format->write != network_write_json)
        return problem_in_member(error, "tables", "", "can be false only for json");
    http_add_header(self->response, "Content-Type", "%s", format->media_type);
    http_add_header(self->response, "Content-Disposition", "attachment; filename=\"%s.%s\"", name,
                    format->extension);
    return library_write(mission_networks(self->api->mission), name,
                         tables ? format->write : write_outline, &self->response->body, error);
}

bool networks_query(call *self, problem *error) {
    json_t *question = call_json_body(self, error);
    json_t *answer = question ? library_ask(mission_networks(self->api->mission),
                                            call_parameter(self, "name"), question, error)
                              : NULL;
    json_decref(question);
    return answer && call_respond(self, answer, error);
}
