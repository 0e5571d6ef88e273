#include "server/mission/rescue/docket.h"

#include "server/base/clock.h"
#include "server/mission/registry.h"
#include "server/store/hazards.h"

rescue *docket_find(const docket *self, int64_t id) {
    for (size_t i = 0; i < docket_count(self); i++)
        if (docket_at(self, i)->stored.id == id)
            return docket_at(self, i);
    return NULL;
}

const rescue *docket_employer(const docket *self, const char *rover_name) {
    for (size_t i = 0; i < docket_count(self); i++) {
        const rescue *next = docket_at(self, i);
        if (rescue_has_rescuer_at_work(next) && strcmp(next->stored.rescuer, rover_name) == 0)
            return next;
    }
    return NULL;
}

static void read_command(rescue *self, database *db) {
    stored_command sent;
    buffer events = {0};
    /* It is gone only if its rover is. */
    self->command.status = COMMAND_CANCELLED;
    if (!commands_find(db, self->stored.command_id, &sent))
        return;
    commands_history(db, sent.id, &events);
    if (events.size > 0)
        self->command =
            BUFFER_ITEMS(command_event, &events)[BUFFER_COUNT(command_event, &events) - 1];
    self->command_expires_at = sent.expires_at;
    self->history.failed |= events.failed;
    buffer_release(&events);
}

rescue rescue_read(database *db, const stored_rescue *stored) {
    rescue self = {.stored = *stored};
    rescues_history(db, stored->id, &self.history);
    self.events_stored = BUFFER_COUNT(rescue_event, &self.history);
    if (stored->phase == RESCUE_EXTRICATING)
        read_command(&self, db);
    return self;
}

void rescue_release(rescue *self) {
    buffer_release(&self->history);
    buffer_release(&self->notes.candidates);
}

typedef struct {
    docket fresh;
    int64_t session_id;
} reading;

static bool read_all(database *db, void *context, problem *error) {
    reading *work = context;
    docket *self = &work->fresh;
    buffer found = {0};
    rescues_current(db, work->session_id, &found);
    for (size_t i = 0; i < BUFFER_COUNT(stored_rescue, &found); i++) {
        if (!buffer_reserve(&self->rescues, sizeof(rescue)))
            break;
        const rescue next = rescue_read(db, &BUFFER_ITEMS(const stored_rescue, &found)[i]);
        buffer_append(&self->rescues, &next, sizeof next);
        found.failed |= next.history.failed;
    }
    self->rescues.failed |= found.failed;
    buffer_release(&found);
    rescues_troubles(db, work->session_id, &self->troubles);
    hazards_in_force(db, work->session_id, &self->hazards);
    for (size_t i = 0; i < BUFFER_COUNT(stored_hazard, &self->hazards); i++)
        buffer_append(&self->grounds, &BUFFER_ITEMS(stored_hazard, &self->hazards)[i].ground,
                      sizeof(cairn_hazard));
    return buffer_ok(&self->rescues, error) && buffer_ok(&self->troubles, error) &&
           buffer_ok(&self->hazards, error) && buffer_ok(&self->grounds, error);
}

bool docket_read(docket *self, store *storage, int64_t session_id, problem *error) {
    reading work = {.session_id = session_id};
    if (!store_read(storage, read_all, &work, error)) {
        docket_release(&work.fresh);
        return false;
    }
    for (size_t i = 0; i < docket_count(&work.fresh); i++) {
        rescue *next = docket_at(&work.fresh, i), *old = docket_find(self, next->stored.id);
        if (old) {
            next->notes = old->notes;
            old->notes = (rescue_notes){0};
        }
    }
    docket_release(self);
    *self = work.fresh;
    return true;
}

typedef struct {
    docket *docket;
    const roll *fleet;
} saving;

/* One that comes to light in a log's past, and has ended since, needs nobody. */
static bool needs_rescue(const trouble *open, const roll *fleet) {
    const member *stuck = roll_find_id(fleet, open->rover_id);
    return open->kind == TROUBLE_ENTRAPMENT && !open->has_rescue && stuck && stuck->live;
}

/* The rescue has gone with its rover, and left the rescuer with a command. */
static bool is_orphaned(const member *rescuer, const docket *current) {
    return rescuer->sent.command_id && !docket_find(current, rescuer->sent.rescue);
}

static void send_command(database *db, rescue *self, const roll *fleet) {
    const member *rescuer = roll_find(fleet, self->stored.rescuer);
    stored_command order = {
        .rover_id = rescuer ? rescuer->id : 0,
        .kind = "extricate",
        .expires_at =
            clock_wall() + cairn_time_from_seconds(fleet->around.maps.described.rescue_timeout)};
    memcpy(order.target, self->stored.rover, NAME_SIZE);
    commands_add(db, &order, NULL);
    self->stored.command_id = order.id;
}

static void save_rescue(database *db, rescue *self, const roll *fleet) {
    if (self->close_command != COMMAND_QUEUED)
        commands_advance(db, self->stored.command_id, self->close_command, NULL,
                         "the rescue has moved on");
    if (self->send_command)
        send_command(db, self, fleet);
    rescues_save(db, &self->stored);
    for (size_t i = self->events_stored; i < BUFFER_COUNT(rescue_event, &self->history); i++)
        rescues_add_event(db, self->stored.id, &BUFFER_ITEMS(rescue_event, &self->history)[i]);
}

static bool save_all(database *db, void *context, problem *error) {
    const saving *work = context;
    const docket *self = work->docket;
    for (size_t i = 0; i < docket_count(self); i++) {
        if (!buffer_ok(&docket_at(self, i)->history, error))
            return false;
        if (docket_at(self, i)->changed)
            save_rescue(db, docket_at(self, i), work->fleet);
    }
    for (size_t i = 0; i < BUFFER_COUNT(trouble, &self->troubles); i++)
        if (needs_rescue(&BUFFER_ITEMS(trouble, &self->troubles)[i], work->fleet))
            rescues_start(db, BUFFER_ITEMS(trouble, &self->troubles)[i].alert_id);
    for (size_t i = 0; i < roll_count(work->fleet); i++)
        if (is_orphaned(roll_at(work->fleet, i), self))
            commands_advance(db, roll_at(work->fleet, i)->sent.command_id, COMMAND_CANCELLED, NULL,
                             "the stuck rover has been deleted");
    return true;
}

static bool has_changes(const docket *self, const roll *fleet) {
    bool changed = false;
    for (size_t i = 0; i < docket_count(self); i++)
        changed |= docket_at(self, i)->changed;
    for (size_t i = 0; i < BUFFER_COUNT(trouble, &self->troubles); i++)
        changed |= needs_rescue(&BUFFER_ITEMS(trouble, &self->troubles)[i], fleet);
    for (size_t i = 0; i < roll_count(fleet); i++)
        changed |= is_orphaned(roll_at(fleet, i), self);
    return changed;
}

/* Only a rover that is, or was, on a sortie can have had its commands changed. */
static bool refresh_mailboxes(const docket *self, mission *station, const roll *fleet,
                              problem *error) {
    bool refreshed = true;
    for (size_t i = 0; i < roll_count(fleet); i++) {
        member *next = roll_at(fleet, i);
        if (next->sent.rescue || docket_employer(self, next->name))
            refreshed &=
                mailbox_refresh(station, fleet->around.session_name, next->name, next->id, error);
        next->sent.command_id = 0;
    }
    return refreshed;
}

bool docket_save(docket *self, mission *station, const roll *fleet, bool *changed, problem *error) {
    *changed = has_changes(self, fleet);
    return !*changed || (store_write(station->storage, save_all, &(saving){self, fleet}, error) &&
                         refresh_mailboxes(self, station, fleet, error));
}

void docket_release(docket *self) {
    for (size_t i = 0; i < docket_count(self); i++)
        rescue_release(docket_at(self, i));
    buffer_release(&self->rescues);
    buffer_release(&self->troubles);
    buffer_release(&self->hazards);
    buffer_release(&self->grounds);
}
