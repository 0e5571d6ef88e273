#include "server/mission/commands/mailbox.h"

#include <inttypes.h>

#include "server/base/json.h"
#include "server/mission/registry.h"

json_t *command_id_json(int64_t id) {
    return id ? json_sprintf(COMMAND_ID_PREFIX "%" PRId64, id) : json_null();
}

json_t *command_json(const stored_command *told) {
    problem ignored; /* They were read before. */
    return json_pack("{s:o, s:s, s:s*, s:o*}", "id", command_id_json(told->id), "kind", told->kind,
                     "target", text_or_null(told->target), "arguments",
                     *told->arguments ? json_read_object(span_of(told->arguments), &ignored)
                                      : NULL);
}

bool mailbox_read(mailbox *self, database *db, int64_t rover_id, problem *error) {
    buffer found = {0};
    commands_unanswered(db, rover_id, &found);
    *self = (mailbox){.revision = commands_revision(db),
                      .unanswered = found.size > 0 ? json_array() : NULL,
                      .next_expiry = CAIRN_NEVER};
    self->stopped = commands_find_stop(db, rover_id, &self->stop);
    for (size_t i = 0; i < BUFFER_COUNT(stored_command, &found); i++) {
        const stored_command *next = &BUFFER_ITEMS(const stored_command, &found)[i];
        found.failed |= json_array_append_new(self->unanswered, command_json(next)) != 0;
        self->has_queued |= next->status == COMMAND_QUEUED;
        self->next_expiry = cairn_time_earlier(self->next_expiry, next->expires_at);
    }
    const bool read = buffer_ok(&found, error);
    buffer_release(&found);
    return read;
}

void mailbox_release(mailbox *self) {
    json_decref(self->unanswered);
    self->unanswered = NULL;
}

json_t *mailbox_json(const mailbox *self) {
    return self->unanswered ? json_incref(self->unanswered) : json_array();
}

typedef struct {
    int64_t rover_id;
    mailbox fresh;
} reading;

static bool read_fresh(database *db, void *context, problem *error) {
    reading *self = context;
    return mailbox_read(&self->fresh, db, self->rover_id, error);
}

/* Two writers may come here in either order, so the revision decides. */
bool mailbox_refresh(mission *station, const char *session_name, const char *rover_name,
                     int64_t rover_id, problem *error) {
    reading work = {.rover_id = rover_id};
    const bool read = store_read(station->storage, read_fresh, &work, error);
    problem gone;
    pthread_mutex_lock(&station->lock);
    rover *owner = registry_rover(station, (address){session_name, rover_name}, &gone);
    if (read && owner && owner->is.id == rover_id && work.fresh.revision > owner->mail.revision) {
        const mailbox old = owner->mail;
        owner->mail = work.fresh;
        work.fresh = old;
        owner->changed = owner->session->commands_changed = ++station->changes;
        desk_nudge(owner->session->desk);
    }
    pthread_mutex_unlock(&station->lock);
    mailbox_release(&work.fresh);
    return read;
}
