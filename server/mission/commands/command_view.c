/* Commands with their histories, as operators see them. */
#include "server/base/json.h"
#include "server/mission/commands/commands.h"
#include "server/mission/registry.h"

static json_t *history_json(database *db, int64_t id) {
    buffer events = {0};
    commands_history(db, id, &events);
    json_t *shown = events.failed ? NULL : json_array();
    for (size_t i = 0; i < BUFFER_COUNT(command_event, &events); i++) {
        const command_event *next = &BUFFER_ITEMS(const command_event, &events)[i];
        json_array_append_new(shown, json_pack("{s:s, s:s?, s:o, s:s?}", "status",
                                               command_status_names[next->status], "by",
                                               text_or_null(next->by), "at", json_time(next->at),
                                               "detail", text_or_null(next->detail)));
    }
    buffer_release(&events);
    return shown;
}

typedef struct {
    const buffer *commands;
    json_t *items;
} showing;

static bool show_each(database *db, void *context, problem *error) {
    showing *self = context;
    for (size_t i = 0; i < BUFFER_COUNT(stored_command, self->commands); i++) {
        stored_command next;
        if (!commands_find(db, BUFFER_ITEMS(const stored_command, self->commands)[i].id, &next))
            continue;
        json_t *shown = command_json(&next);
        if (json_array_append_new(self->items, shown) != 0 ||
            json_object_update_new(shown, json_pack("{s:s, s:s, s:o, s:o}", "rover", next.rover,
                                                    "status", command_status_names[next.status],
                                                    "expires_at", json_time(next.expires_at),
                                                    "history", history_json(db, next.id))) != 0)
            return problem_out_of_memory(error);
    }
    return true;
}

json_t *commands_show(store *storage, const buffer *commands, problem *error) {
    showing work = {commands, json_array()};
    if (work.items ? store_read(storage, show_each, &work, error) : problem_out_of_memory(error))
        return work.items;
    json_decref(work.items);
    return NULL;
}

typedef struct {
    int64_t session_id, rover_id;
    id_page *page;
    buffer found;
} listing;

static bool find_page(database *db, void *context, problem *error) {
    listing *self = context;
    commands_before(db, self->session_id, self->rover_id, self->page->before, self->page->limit + 1,
                    &self->found);
    id_page_trim(self->page, &self->found, sizeof(stored_command));
    return buffer_ok(&self->found, error);
}

json_t *mission_list_commands(mission *self, address who, id_page *page, problem *error) {
    listing work = {.page = page};
    store *storage = self->storage;
    json_t *items = mission_session_id(self, who.session, &work.session_id, error) &&
                            (!who.rover || mission_rover_id(self, who, &work.rover_id, error)) &&
                            store_read(storage, find_page, &work, error)
                        ? commands_show(storage, &work.found, error)
                        : NULL;
    buffer_release(&work.found);
    return items;
}
