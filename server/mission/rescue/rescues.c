/* Listing a session's rescues, and passing an operator's word to its desk. */
#include "server/mission/rescue/rescues.h"

#include "server/mission/registry.h"
#include "server/mission/rescue/rescue_view.h"

typedef struct {
    int64_t session_id;
    id_page *page;
    json_t *current; /* What the desk shows, which has more than the store. */
    json_t *items;
} listing;

static json_t *fullest_json(database *db, const stored_rescue *stored, const json_t *current) {
    for (size_t i = 0; i < json_array_size(current); i++)
        if (json_integer_value(json_object_get(json_array_get(current, i), "id")) == stored->id)
            return json_incref(json_array_get(current, i));
    rescue past = rescue_read(db, stored);
    json_t *shown = past.history.failed ? NULL : rescue_json(&past, &(roll){0});
    rescue_release(&past);
    return shown;
}

static bool read_page(database *db, void *context, problem *error) {
    listing *self = context;
    buffer found = {0};
    rescues_before(db, self->session_id, self->page->before, self->page->limit + 1, &found);
    id_page_trim(self->page, &found, sizeof(stored_rescue));
    for (size_t i = 0; i < BUFFER_COUNT(stored_rescue, &found); i++)
        found.failed |=
            json_array_append_new(self->items,
                                  fullest_json(db, &BUFFER_ITEMS(stored_rescue, &found)[i],
                                               json_object_get(self->current, "rescues"))) != 0;
    const bool read = buffer_ok(&found, error);
    buffer_release(&found);
    return read;
}

json_t *mission_list_rescues(mission *self, const char *session_name, id_page *page,
                             problem *error) {
    listing work = {.page = page, .items = json_array()};
    pthread_mutex_lock(&self->lock);
    const session *found = awake_session(self, session_name, error);
    work.session_id = found ? found->is.id : 0;
    work.current = found ? desk_json(found->desk) : NULL;
    pthread_mutex_unlock(&self->lock);
    const bool listed = found && (work.items || problem_out_of_memory(error)) &&
                        store_read(self->storage, read_page, &work, error);
    json_decref(work.current);
    if (listed)
        return work.items;
    json_decref(work.items);
    return NULL;
}

bool mission_rule_on_rescue(mission *self, const char *session_name, const ruling *given,
                            problem *error) {
    return mission_wake(self, session_name, error) && desk_run(self, session_name, given, error);
}
