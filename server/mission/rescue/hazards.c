/* The hazards that operators mark and remove. The desk passes them on to planning. */
#include <inttypes.h>

#include "server/base/json.h"
#include "server/mission/registry.h"

static json_t *hazard_json(const stored_hazard *self) {
    return json_pack(
        "{s:I, s:o, s:o, s:o, s:o?, s:s?, s:s?, s:o}", "id", (json_int_t)self->id, "x",
        json_estimate(self->ground.centre.x), "y", json_estimate(self->ground.centre.y), "radius",
        json_estimate(self->ground.radius), "alert",
        self->alert_id ? json_integer(self->alert_id) : NULL, "rover", text_or_null(self->rover),
        "marked_by", text_or_null(self->marked_by), "marked_at", json_time(self->marked_at));
}

json_t *hazards_json(const buffer *hazards, cairn_time at) {
    json_t *shown = json_array();
    for (size_t i = 0; i < BUFFER_COUNT(stored_hazard, hazards); i++)
        if (BUFFER_ITEMS(const stored_hazard, hazards)[i].t <= at)
            json_array_append_new(shown,
                                  hazard_json(&BUFFER_ITEMS(const stored_hazard, hazards)[i]));
    return shown;
}

typedef struct {
    int64_t session_id;
    buffer found;
} listing;

static bool read_hazards(database *db, void *context, problem *error) {
    listing *self = context;
    hazards_in_force(db, self->session_id, &self->found);
    return buffer_ok(&self->found, error);
}

json_t *mission_list_hazards(mission *self, const char *session_name, cairn_time at,
                             problem *error) {
    listing work = {0};
    const bool read = mission_session_id(self, session_name, &work.session_id, error) &&
                      store_read(self->storage, read_hazards, &work, error);
    json_t *shown = read ? hazards_json(&work.found, at) : NULL;
    if (read && !shown)
        problem_out_of_memory(error);
    buffer_release(&work.found);
    return shown;
}

typedef struct {
    int64_t session_id;
    stored_hazard hazard;
    const char *by;
} change;

static bool store_addition(database *db, void *context, problem *error) {
    change *self = context;
    buffer others = {0};
    hazards_in_force(db, self->session_id, &others);
    const size_t count = BUFFER_COUNT(stored_hazard, &others);
    buffer_release(&others);
    if (count == HAZARD_LIMIT)
        return problem_set(error, PROBLEM_CONFLICT,
                           "a session holds at most %d hazards; remove some", HAZARD_LIMIT);
    hazards_add(db, self->session_id, &self->hazard);
    return true;
}

static bool store_removal(database *db, void *context, problem *error) {
    const change *self = context;
    return hazards_remove(db, self->session_id, self->hazard.id, self->by) ||
           problem_set(error, PROBLEM_NOT_FOUND, "this session has no hazard %" PRId64,
                       self->hazard.id);
}

static bool apply(mission *self, const char *session_name, store_work *work, change *wanted,
                  problem *error) {
    return mission_wake(self, session_name, error) &&
           mission_session_id(self, session_name, &wanted->session_id, error) &&
           store_write(self->storage, work, wanted, error) &&
           desk_run(self, session_name, NULL, error);
}

json_t *mission_add_hazard(mission *self, const char *session_name, cairn_hazard ground,
                           const char *by, problem *error) {
    change wanted = {.hazard.ground = ground};
    text_format(wanted.hazard.marked_by, NAME_SIZE, "%s", by);
    if (!apply(self, session_name, store_addition, &wanted, error))
        return NULL;
    json_t *shown = hazard_json(&wanted.hazard);
    if (!shown)
        problem_out_of_memory(error);
    return shown;
}

bool mission_remove_hazard(mission *self, const char *session_name, int64_t id, const char *by,
                           problem *error) {
    return apply(self, session_name, store_removal, &(change){.hazard.id = id, .by = by}, error);
}
