/* Routes that rovers were taught, to be repeated. */
#include "server/api/handlers.h"
#include "server/mission/routes/shelf.h"

static json_t *entry_json(const route_entry *entry) {
    return route_summary_json(entry->name, &entry->summary);
}

bool taught_routes_list(call *self, problem *error) {
    buffer entries = {0};
    const bool selected = routes_select(self->api->storage, &entries, error);
    json_t *items = selected ? json_array() : NULL;
    for (size_t i = 0; items && i < BUFFER_COUNT(route_entry, &entries); i++)
        json_array_append_new(items, entry_json(&BUFFER_ITEMS(const route_entry, &entries)[i]));
    buffer_release(&entries);
    return selected &&
           (items ? call_respond_list(self, items, NULL, error) : problem_out_of_memory(error));
}

bool taught_routes_get(call *self, problem *error) {
    route_entry entry;
    return routes_find(self->api->storage, call_parameter(self, "name"), &entry, NULL, error) &&
           call_respond(self, entry_json(&entry), error);
}

bool taught_routes_put(call *self, problem *error) {
    route_entry entry;
    bool created;
    json_t *given = call_json_body(self, error);
    const bool taught =
        given && mission_teach_route(self->api->mission, call_parameter(self, "name"), given,
                                     self->caller.name, &entry, &created, error);
    json_decref(given);
    if (!taught)
        return false;
    self->response->status = created ? 201 : 200;
    return call_respond(self, entry_json(&entry), error);
}

bool taught_routes_delete(call *self, problem *error) {
    return routes_remove(self->api->storage, call_parameter(self, "name"), error) &&
           call_respond_nothing(self);
}

bool taught_routes_export(call *self, problem *error) {
    const char *name = call_parameter(self, "name"), *format = call_parameter(self, "format");
    const bool is_csv = strcmp(format, "csv") == 0;
    if (!is_csv && strcmp(format, "json") != 0)
        return problem_set(error, PROBLEM_NOT_FOUND,
                           "there is no route format \"%s\"; use json, csv", format);
    http_add_header(self->response, "Content-Type", "%s",
                    is_csv ? "text/csv; charset=utf-8" : "application/json");
    http_add_header(self->response, "Content-Disposition", "attachment; filename=\"%s.%s\"", name,
                    format);
    return route_shelf_write(mission_routes(self->api->mission), name,
                             is_csv ? taught_route_write_csv : taught_route_write_json,
                             &self->response->body, error);
}
