/* What becomes of a command once it is queued. */
#include <inttypes.h>
#include <stdlib.h>

#include "server/base/clock.h"
#include "server/mission/commands/commands.h"
#include "server/mission/registry.h"

bool command_refuse_unknown(int64_t id, problem *error) {
    return problem_set(error, PROBLEM_NOT_FOUND,
                       "this rover has no command " COMMAND_ID_PREFIX "%" PRId64, id);
}

bool command_id_read(const char *text, int64_t *id, problem *error) {
    const char *digits = span_starts_with(span_of(text), COMMAND_ID_PREFIX) ? text + 1 : "";
    const size_t count = strspn(digits, "0123456789");
    *id = count > 0 && count < 16 && !digits[count] ? strtoll(digits, NULL, 10) : 0;
    return *id > 0 || problem_set(error, PROBLEM_NOT_FOUND, "this rover has no command %s", text);
}

typedef struct {
    int64_t rover_id;
    const char *delivered_to; /* NULL if they are not being delivered. */
} round_of_post;

static bool tend(database *db, void *context, problem *error) {
    const round_of_post *self = context;
    buffer waiting = {0};
    commands_unanswered(db, self->rover_id, &waiting);
    for (size_t i = 0; i < BUFFER_COUNT(stored_command, &waiting); i++) {
        const stored_command *next = &BUFFER_ITEMS(const stored_command, &waiting)[i];
        if (next->expires_at <= clock_wall())
            commands_advance(db, next->id, COMMAND_EXPIRED, NULL, NULL);
        else if (self->delivered_to)
            commands_advance(db, next->id, COMMAND_DELIVERED, self->delivered_to, NULL);
    }
    const bool read = buffer_ok(&waiting, error);
    buffer_release(&waiting);
    return read;
}

/* A copy, which the caller releases. It is empty if the rover has gone. */
static mailbox look_in(mission *self, address who, int64_t *rover_id) {
    problem gone;
    pthread_mutex_lock(&self->lock);
    const rover *owner = registry_rover(self, who, &gone);
    const mailbox copy = owner ? owner->mail : (mailbox){0};
    json_incref(copy.unanswered);
    *rover_id = owner ? owner->is.id : 0;
    pthread_mutex_unlock(&self->lock);
    return copy;
}

/* A full disk must not keep a stop from its rover, so a failure only leaves the history behind. */
static json_t *tend_if_due(mission *self, address who, const char *delivered_to) {
    round_of_post work = {.delivered_to = delivered_to};
    mailbox mail = look_in(self, who, &work.rover_id);
    const bool due =
        mail.unanswered && ((delivered_to && mail.has_queued) || mail.next_expiry <= clock_wall());
    problem ignored;
    if (due && store_write(self->storage, tend, &work, &ignored) &&
        mailbox_refresh(self, who.session, who.rover, work.rover_id, &ignored)) {
        mailbox_release(&mail);
        mail = look_in(self, who, &work.rover_id);
    }
    return mail.unanswered;
}

json_t *mission_deliver_commands(mission *self, address who, const char *by) {
    return tend_if_due(self, who, by);
}

void mission_expire_commands(mission *self, address who) {
    json_decref(tend_if_due(self, who, NULL));
}

typedef struct {
    int64_t rover_id, id;
    const command_event *answer;
} reply;

static bool check_answer(const stored_command *known, command_status answer, problem *error) {
    const bool unanswered = known->status < COMMAND_RECEIVED;
    const command_status status =
        unanswered && known->expires_at <= clock_wall() ? COMMAND_EXPIRED : known->status;
    if (answer == COMMAND_CANCELLED && command_sets_hold(known))
        return problem_set(error, PROBLEM_CONFLICT,
                           "a " STOP_COMMAND " or " RESUME_COMMAND
                           " takes effect at once; send the other one to undo it");
    /* A "received" that a retry has brought in after the outcome contradicts nothing. */
    const bool fits =
        answer == status || (answer == COMMAND_RECEIVED    ? status <= COMMAND_FAILED
                             : answer == COMMAND_CANCELLED ? status < COMMAND_RECEIVED
                                                           : status <= COMMAND_RECEIVED);
    return fits || problem_set(error, PROBLEM_CONFLICT,
                               "command " COMMAND_ID_PREFIX "%" PRId64 " is already marked as %s",
                               known->id, command_status_names[status]);
}

static bool store_reply(database *db, void *context, problem *error) {
    const reply *self = context;
    stored_command known;
    if (!commands_find(db, self->id, &known) || known.rover_id != self->rover_id)
        return command_refuse_unknown(self->id, error);
    if (!check_answer(&known, self->answer->status, error))
        return false;
    commands_advance(db, self->id, self->answer->status, self->answer->by, self->answer->detail);
    return true;
}

bool mission_answer_command(mission *self, address who, int64_t id, const command_event *answer,
                            problem *error) {
    reply work = {.id = id, .answer = answer};
    return mission_rover_id(self, who, &work.rover_id, error) &&
           store_write(self->storage, store_reply, &work, error) &&
           mailbox_refresh(self, who.session, who.rover, work.rover_id, error);
}
