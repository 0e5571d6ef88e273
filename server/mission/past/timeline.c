/* What a time bar marks. */
#include "server/base/json.h"
#include "server/mission/estimators/gaps.h"
#include "server/mission/past/past.h"
#include "server/mission/registry.h"
#include "server/store/alert_timeline.h"

/* The newest of a rover's. */
enum { SHOWN_TASKS = 500, SHOWN_ALERTS = 2000 };

static json_t *rover_entry(const rover *source) {
    const estimates *motion = source->lanes[LANE_MOTION].shown;
    return json_pack("{s:s, s:o, s:o, s:o}", "name", source->is.name, "first_t",
                     json_time(source->log.first_t), "last_t", json_time(source->log.last_t),
                     "gaps", motion ? gaps_json(motion->states[ESTIMATOR_GAPS]) : json_array());
}

/* A task lasts until it ends, or until a newer one begins. */
static json_t *tasks_json(const buffer *found) {
    json_t *shown = json_array();
    cairn_time replaced = CAIRN_NEVER;
    for (size_t i = BUFFER_COUNT(stored_task, found);
         i-- > 0 && json_array_size(shown) < SHOWN_TASKS;) {
        task next = {.stored = BUFFER_ITEMS(const stored_task, found)[i]};
        const stored_task *stored = &next.stored;
        problem ignored; /* It was read before. */
        if (task_read_stored(&next, &ignored) && next.kind != TASK_IDLE && stored->from < replaced)
            json_array_insert_new(
                shown, 0,
                json_pack("{s:I, s:s, s:o, s:o, s:s}", "id", (json_int_t)stored->id, "kind",
                          task_kind_name(next.kind), "from",
                          json_time(stored->from == CAIRN_DAWN + 1 ? CAIRN_DAWN : stored->from),
                          "to", json_time(cairn_time_earlier(stored->ended_t, replaced)), "status",
                          task_status_names[stored->status]));
        replaced = cairn_time_earlier(replaced, stored->from);
    }
    return shown;
}

typedef struct {
    json_t *rovers;
    buffer ids;
} listing;

static bool add_facts(database *db, void *context, problem *error) {
    const listing *self = context;
    bool added = true;
    for (size_t i = 0; added && i < json_array_size(self->rovers); i++) {
        const int64_t id = BUFFER_ITEMS(const int64_t, &self->ids)[i];
        buffer found = {0};
        tasks_between(db, id, CAIRN_DAWN, CAIRN_NEVER - 1, &found);
        added = !found.failed && json_object_update_new(
                                     json_array_get(self->rovers, i),
                                     json_pack("{s:o, s:o}", "tasks", tasks_json(&found), "alerts",
                                               alerts_timeline(db, id, SHOWN_ALERTS))) == 0;
        buffer_release(&found);
    }
    return added || problem_out_of_memory(error);
}

json_t *mission_timeline(mission *self, const char *session_name, problem *error) {
    listing work = {.rovers = json_array()};
    cairn_time first_t = CAIRN_NEVER, last_t = CAIRN_DAWN;
    pthread_mutex_lock(&self->lock);
    const session *found = awake_session(self, session_name, error);
    for (size_t i = 0; found && i < entity_count(&found->rovers); i++) {
        const rover *next = rover_at(found, i);
        first_t = cairn_time_earlier(first_t, next->log.first_t);
        last_t = cairn_time_later(last_t, next->log.last_t);
        buffer_append(&work.ids, &next->is.id, sizeof next->is.id);
        work.ids.failed |= json_array_append_new(work.rovers, rover_entry(next)) != 0;
    }
    pthread_mutex_unlock(&self->lock);
    const bool listed =
        found && buffer_ok(&work.ids, error) && store_read(self->storage, add_facts, &work, error);
    json_t *shown = listed ? json_pack("{s:o, s:o, s:O}", "first_t", json_time(first_t), "last_t",
                                       json_time(last_t), "rovers", work.rovers)
                           : NULL;
    if (listed && !shown)
        problem_out_of_memory(error);
    json_decref(work.rovers);
    buffer_release(&work.ids);
    return shown;
}
