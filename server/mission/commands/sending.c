/* Queueing an operator's command for one rover, or for all. */
#include <math.h>

#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/mission/commands/commands.h"
#include "server/mission/registry.h"

#define USUAL_LIFE 600.0            /* s */
#define LONGEST_LIFE (30 * 86400.0) /* s */

enum { UNANSWERED_LIMIT = 100 };

typedef struct {
    stored_command wanted;
    double expires_in;
    const char *by;
    buffer commands; /* One for each rover. */
} dispatch;

static bool read_arguments(const json_t *value, const char *path, void *target, problem *error) {
    if (!json_is_object(value))
        return problem_in_member(error, path, "", "must be an object");
    buffer text = {0};
    json_write(&text, value);
    const bool read =
        buffer_ok(&text, error) &&
        (span_copy(buffer_span(&text), target, ARGUMENTS_LIMIT + 1) ||
         problem_in_member(error, path, "", "must be at most %d bytes of JSON", ARGUMENTS_LIMIT));
    buffer_release(&text);
    return read;
}

static bool read_command(dispatch *self, const json_t *given, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_NESTED(dispatch, "kind", wanted.kind, SCHEMA_NAME), .required = true},
        {SCHEMA_NESTED(dispatch, "target", wanted.target, SCHEMA_NAME)},
        {SCHEMA_NESTED(dispatch, "arguments", wanted.arguments, SCHEMA_CUSTOM),
         .read = read_arguments},
        {SCHEMA_FIELD(dispatch, expires_in, SCHEMA_NUMBER), .low = 0.1, .high = LONGEST_LIFE},
        {0}};
    self->expires_in = NAN;
    if (!schema_read(members, given, "", self, error))
        return false;
    if (isnan(self->expires_in) && !command_sets_hold(&self->wanted))
        self->expires_in = USUAL_LIFE;
    self->wanted.expires_at = isnan(self->expires_in)
                                  ? CAIRN_NEVER
                                  : clock_wall() + cairn_time_from_seconds(self->expires_in);
    return true;
}

static void address_to(dispatch *self, const rover *receiver) {
    self->wanted.rover_id = receiver->is.id;
    memcpy(self->wanted.rover, receiver->is.name, NAME_SIZE);
    buffer_append(&self->commands, &self->wanted, sizeof self->wanted);
}

static bool address_all(dispatch *self, mission *station, address who, problem *error) {
    pthread_mutex_lock(&station->lock);
    const session *fleet = registry_session(station, who.session, error);
    const rover *one = who.rover ? registry_rover(station, who, error) : NULL;
    if (one)
        address_to(self, one);
    for (size_t i = 0; fleet && !who.rover && i < entity_count(&fleet->rovers); i++)
        address_to(self, rover_at(fleet, i));
    pthread_mutex_unlock(&station->lock);
    return fleet && (one || !who.rover) && buffer_ok(&self->commands, error);
}

/* A stop or a resume replaces the one before, and so always has room. */
static bool make_room(database *db, const stored_command *fresh, const char *by, problem *error) {
    buffer waiting = {0};
    commands_unanswered(db, fresh->rover_id, &waiting);
    const size_t count = BUFFER_COUNT(stored_command, &waiting);
    for (size_t i = 0; command_sets_hold(fresh) && i < count; i++) {
        const stored_command *old = &BUFFER_ITEMS(const stored_command, &waiting)[i];
        if (command_sets_hold(old))
            commands_advance(db, old->id, COMMAND_CANCELLED, by, "a later command replaced it");
    }
    const bool read = buffer_ok(&waiting, error);
    buffer_release(&waiting);
    return read && (command_sets_hold(fresh) || count < UNANSWERED_LIMIT ||
                    problem_set(error, PROBLEM_CONFLICT,
                                "rover \"%s\" already has %d unanswered commands; cancel some",
                                fresh->rover, UNANSWERED_LIMIT));
}

static bool queue_all(database *db, void *context, problem *error) {
    dispatch *self = context;
    for (size_t i = 0; i < BUFFER_COUNT(stored_command, &self->commands); i++) {
        stored_command *next = &BUFFER_ITEMS(stored_command, &self->commands)[i];
        if (!make_room(db, next, self->by, error))
            return false;
        commands_add(db, next, self->by);
    }
    return true;
}

static bool refresh_all(const dispatch *self, mission *station, address who, problem *error) {
    bool refreshed = true;
    for (size_t i = 0; i < BUFFER_COUNT(stored_command, &self->commands); i++) {
        const stored_command *next = &BUFFER_ITEMS(const stored_command, &self->commands)[i];
        refreshed &= mailbox_refresh(station, who.session, next->rover, next->rover_id, error);
    }
    return refreshed;
}

json_t *mission_send_command(mission *self, address who, const json_t *given, const char *by,
                             problem *error) {
    dispatch work = {.by = by};
    json_t *sent = read_command(&work, given, error) && address_all(&work, self, who, error) &&
                           store_write(self->storage, queue_all, &work, error) &&
                           refresh_all(&work, self, who, error)
                       ? commands_show(self->storage, &work.commands, error)
                       : NULL;
    buffer_release(&work.commands);
    return sent;
}
