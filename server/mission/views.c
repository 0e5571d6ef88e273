/* Sessions, rovers and their changes, as the API shows them. */
#include "server/base/json.h"
#include "server/mission/registry.h"

static json_t *state_json(const rover *self) {
    const estimates *motion = self->lanes[LANE_MOTION].shown;
    estimates *shown[LANE_COUNT];
    for (int id = 0; id < LANE_COUNT; id++)
        shown[id] = self->lanes[id].shown;
    json_t *state = json_object();
    estimates_report(shown, state);
    if (self->settings.network && !self->lanes[LANE_NETWORK].shown)
        json_object_set(state, "network", self->settings.network->prior);
    guidance_report(&self->guided, &self->mail, motion, state);
    json_object_update_new(
        state,
        json_pack("{s:o, s:o, s:I, s:I, s:s?}", "commands", mailbox_json(&self->mail), "heard_at",
                  json_time(self->log.heard_at), "pending", (json_int_t)rover_pending(self),
                  "recomputed", (json_int_t)self->recomputed, "failure", rover_failure(self)));
    return state;
}

static json_t *undescribed_sensors(const rover *self) {
    json_t *names = json_array();
    for (size_t i = 0; i < BUFFER_COUNT(channel, &self->channels); i++) {
        const channel *next = &BUFFER_ITEMS(const channel, &self->channels)[i];
        const bool needs_description =
            next->member == MEMBER_RANGES || next->member == MEMBER_LANDMARKS;
        if (needs_description && !rover_sensor(&self->settings.rover, next->name))
            json_array_append_new(names, json_string(next->name));
    }
    return names;
}

/* Takes over both: `description` becomes the rest of `shown`, which keeps its name in front. */
static json_t *joined(const entity *who, json_t *description, json_t *read_only) {
    json_t *shown = json_pack("{s:s}", "name", who->name);
    const bool whole = (json_object_update_new(shown, description) |
                        json_object_update_new(shown, read_only)) == 0;
    if (whole)
        return shown;
    json_decref(shown);
    return NULL;
}

static json_t *rover_json(const rover *self) {
    return joined(&self->is, rover_description_show(self->is.description, &self->settings.rover),
                  json_pack("{s:{s:o, s:I, s:o, s:o, s:o}, s:o}", "summary", "created_at",
                            json_time(self->is.created_at), "records",
                            (json_int_t)self->log.records, "first_t", json_time(self->log.first_t),
                            "last_t", json_time(self->log.last_t), "undescribed_sensors",
                            undescribed_sensors(self), "state", state_json(self)));
}

static json_t *session_json(const session *self) {
    json_int_t records = 0;
    for (size_t i = 0; i < entity_count(&self->rovers); i++)
        records += rover_at(self, i)->log.records;
    json_t *first = self->fix.t == CAIRN_NEVER
                        ? json_null()
                        : json_pack("{s:f, s:f}", "lat", self->fix.lat, "lon", self->fix.lon);
    return joined(&self->is, session_description_show(self->is.description, &self->described),
                  json_pack("{s:{s:o, s:I, s:I, s:o, s:o}}", "summary", "created_at",
                            json_time(self->is.created_at), "rovers",
                            (json_int_t)entity_count(&self->rovers), "records", records, "heard_at",
                            json_time(session_heard_at(self)), "first_fix", first));
}

static json_t *rovers_json(const session *self) {
    json_t *items = json_array();
    for (size_t i = 0; i < entity_count(&self->rovers); i++)
        json_array_append_new(items, rover_json(rover_at(self, i)));
    return items;
}

/* Gives up the lock. `found` says that a NULL result is for lack of memory. */
static json_t *unlock_with(mission *self, json_t *shown, bool found, problem *error) {
    pthread_mutex_unlock(&self->lock);
    if (found && !shown)
        problem_out_of_memory(error);
    return shown;
}

json_t *mission_show(mission *self, address who, problem *error) {
    pthread_mutex_lock(&self->lock);
    if (who.rover) {
        const rover *found = awake_rover(self, who, error);
        return unlock_with(self, found ? rover_json(found) : NULL, found, error);
    }
    const session *found = registry_session(self, who.session, error);
    return unlock_with(self, found ? session_json(found) : NULL, found, error);
}

json_t *mission_list(mission *self, const char *session_name, problem *error) {
    pthread_mutex_lock(&self->lock);
    if (session_name) {
        const session *found = awake_session(self, session_name, error);
        return unlock_with(self, found ? rovers_json(found) : NULL, found, error);
    }
    json_t *items = json_array();
    for (size_t i = 0; i < entity_count(&self->sessions); i++)
        json_array_append_new(items, session_json(session_at(self, i)));
    return unlock_with(self, items, true, error);
}

json_t *mission_state(mission *self, address who, problem *error) {
    pthread_mutex_lock(&self->lock);
    const rover *found = awake_rover(self, who, error);
    return unlock_with(self, found ? state_json(found) : NULL, found, error);
}

static json_t *rescues_message(const session *watched) {
    json_t *shown = json_pack("{s:s}", "type", "rescues");
    json_object_update_new(shown, desk_json(watched->desk));
    return shown;
}

static void list_changes(const session *watched, uint64_t seen, json_t *messages) {
    if (watched->roster_changed > seen)
        json_array_append_new(messages,
                              json_pack("{s:s, s:o, s:o}", "type", "session", "session",
                                        session_json(watched), "rovers", rovers_json(watched)));
    /* A new watcher has just been given the rovers. */
    if (seen == 0) {
        json_array_append_new(messages, rescues_message(watched));
        return;
    }
    for (size_t i = 0; i < entity_count(&watched->rovers); i++) {
        const rover *next = rover_at(watched, i);
        if (next->changed > seen)
            json_array_append_new(messages,
                                  json_pack("{s:s, s:s, s:I, s:o}", "type", "rover", "rover",
                                            next->is.name, "records", (json_int_t)next->log.records,
                                            "state", state_json(next)));
    }
    if (watched->rescues_changed > seen)
        json_array_append_new(messages, rescues_message(watched));
    if (watched->commands_changed > seen)
        json_array_append_new(messages, json_pack("{s:s}", "type", "commands"));
    if (watched->map_changed > seen)
        json_array_append_new(messages, json_pack("{s:s}", "type", "map"));
}

bool mission_changes(mission *self, const char *session_name, watch_cursor *cursor,
                     json_t *messages, problem *error) {
    pthread_mutex_lock(&self->lock);
    session *watched = registry_session(self, session_name, error);
    const bool exists = watched && (cursor->seen == 0 || cursor->session_id == watched->is.id);
    if (exists)
        session_use(self, watched);
    /* Rovers would vanish for a moment from a session that is waking. */
    if (exists && (cursor->seen == 0 || session_is_awake(watched))) {
        list_changes(watched, cursor->seen, messages);
        *cursor = (watch_cursor){watched->is.id, self->changes};
    }
    pthread_mutex_unlock(&self->lock);
    return exists ||
           problem_set(error, PROBLEM_NOT_FOUND, "there is no session \"%s\"", session_name);
}
