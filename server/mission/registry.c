/* The sessions and rovers in memory: finding, adding and removing them. */
#include "server/mission/registry.h"

#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/json.h"

/* Where the name is, or belongs, in a sorted list. */
static size_t position_of(const buffer *list, const char *name) {
    size_t low = 0, high = entity_count(list);
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (strcmp(BUFFER_ITEMS(entity *, list)[middle]->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static entity *find(const buffer *list, const char *name) {
    const size_t at = position_of(list, name);
    entity *found = at < entity_count(list) ? BUFFER_ITEMS(entity *, list)[at] : NULL;
    return found && strcmp(found->name, name) == 0 ? found : NULL;
}

/* Adds a zeroed session or rover of `size` bytes. */
static entity *insert(buffer *list, const catalog_entry *entry, size_t size) {
    entity *fresh = buffer_reserve(list, sizeof(entity *)) ? calloc(1, size) : NULL;
    list->failed = false;
    if (!fresh)
        return NULL;
    *fresh = (entity){.id = entry->id, .created_at = entry->created_at};
    memcpy(fresh->name, entry->name, sizeof fresh->name);
    const size_t at = position_of(list, entry->name);
    entity **items = BUFFER_ITEMS(entity *, list);
    memmove(items + at + 1, items + at, (entity_count(list) - at) * sizeof(entity *));
    items[at] = fresh;
    list->size += sizeof(entity *);
    return fresh;
}

static void take_out(buffer *list, const entity *doomed) {
    const size_t at = position_of(list, doomed->name);
    entity **items = BUFFER_ITEMS(entity *, list);
    list->size -= sizeof(entity *);
    memmove(items + at, items + at + 1, (entity_count(list) - at) * sizeof(entity *));
}

session *registry_session(mission *self, const char *name, problem *error) {
    session *found = (session *)find(&self->sessions, name);
    if (!found)
        problem_set(error, PROBLEM_NOT_FOUND, "there is no session \"%s\"", name);
    return found;
}

rover *registry_rover(mission *self, address who, problem *error) {
    const session *owner = registry_session(self, who.session, error);
    rover *found = owner ? (rover *)find(&owner->rovers, who.rover) : NULL;
    if (owner && !found)
        problem_set(error, PROBLEM_NOT_FOUND, "session \"%s\" has no rover \"%s\"", who.session,
                    who.rover);
    return found;
}

cairn_time session_heard_at(const session *self) {
    cairn_time latest = CAIRN_DAWN;
    for (size_t i = 0; i < entity_count(&self->rovers); i++)
        latest = cairn_time_later(latest, rover_at(self, i)->log.heard_at);
    return latest;
}

static void refresh_rover(rover *self) {
    settings_derive(&self->settings, self->description_hash, &self->session->described,
                    self->session->fix, &self->log);
    self->changed = ++self->mission->changes;
    session_use(self->mission, self->session);
    for (int id = 0; id < LANE_COUNT; id++)
        lane_wake(&self->lanes[id]);
}

/* For when the description, the roster or the first fix has changed. */
static void refresh_session(mission *self, session *changed) {
    changed->fix = (first_fix){.t = CAIRN_NEVER};
    for (size_t i = 0; i < entity_count(&changed->rovers); i++)
        changed->fix = first_fix_of(changed->fix, rover_at(changed, i)->log.fix);
    for (size_t i = 0; i < entity_count(&changed->rovers); i++)
        refresh_rover(rover_at(changed, i));
    changed->roster_changed = changed->map_changed = ++self->changes;
    desk_nudge(changed->desk);
}

void registry_update_log(rover *self, const log_summary *log) {
    if (log->heard_at <= self->log.heard_at && log->revision <= self->log.revision)
        return;
    if (log->heard_at > self->log.heard_at)
        self->heard_steady = clock_steady();
    const first_fix before = self->log.fix;
    self->log = *log;
    if (before.t != log->fix.t || before.lat != log->fix.lat || before.lon != log->fix.lon)
        refresh_session(self->mission, self->session);
    else
        refresh_rover(self);
}

bool solutions_create(solutions *self, mission *station) {
    *self = (solutions){sonar_cache_create(&station->solving),
                        field_solution_create(&station->solving)};
    if (self->sonar && self->fields)
        return true;
    solutions_release(self);
    *self = (solutions){0};
    return false;
}

void solutions_release(const solutions *self) {
    sonar_cache_release(self->sonar);
    field_solution_release(self->fields);
}

static session *add_session(mission *self, const catalog_entry *entry) {
    solutions present = {0}, past = {0};
    desk *rescues = desk_create(self);
    session *fresh = rescues && solutions_create(&present, self) && solutions_create(&past, self)
                         ? (session *)insert(&self->sessions, entry, sizeof(session))
                         : NULL;
    if (!fresh) {
        solutions_release(&present);
        solutions_release(&past);
        desk_close(rescues);
        return NULL;
    }
    fresh->sleep = (slumber){.stage = SESSION_AWAKE, .used_at = clock_steady()};
    fresh->present = present;
    fresh->past = past;
    fresh->desk = rescues;
    desk_open(rescues, fresh);
    return fresh;
}

static entity *put_session(mission *self, const catalog_entry *entry, const json_t *given,
                           problem *error) {
    session_description described;
    if (!session_description_read(given, &described, error))
        return NULL;
    entity *found = find(&self->sessions, entry->name);
    session *target = found ? (session *)found : add_session(self, entry);
    if (!target) {
        problem_out_of_memory(error);
        return NULL;
    }
    target->described = described;
    refresh_session(self, target);
    return &target->is;
}

static rover *add_rover(mission *self, session *owner, const catalog_entry *entry) {
    rover *fresh = (rover *)insert(&owner->rovers, entry, sizeof(rover));
    if (!fresh)
        return NULL;
    fresh->owners = 1;
    fresh->mission = self;
    fresh->session = owner;
    fresh->settings.rover_id = entry->id;
    fresh->log = log_summary_empty();
    for (lane_id id = 0; id < LANE_COUNT; id++)
        fresh->lanes[id] = (lane){.owner = fresh, .past = {.lane = id, .saved = self->saved[id]}};
    return fresh;
}

static entity *put_rover(mission *self, session *owner, const catalog_entry *entry,
                         const json_t *given, problem *error) {
    rover_description described;
    if (!rover_description_read(given, &described, error))
        return NULL;
    entity *found = find(&owner->rovers, entry->name);
    rover *target = found ? (rover *)found : add_rover(self, owner, entry);
    if (!target) {
        problem_out_of_memory(error);
        return NULL;
    }
    target->settings.rover = described;
    target->description_hash = settings_hash_description(entry->description, target->is.created_at);
    refresh_rover(target);
    owner->roster_changed = ++self->changes;
    return &target->is;
}

entity *registry_put(mission *self, session *owner, const catalog_entry *entry, problem *error) {
    json_t *given = json_read_object(entry->description, error);
    if (!given)
        return NULL;
    entity *target = owner ? put_rover(self, owner, entry, given, error)
                           : put_session(self, entry, given, error);
    json_decref(target ? target->description : given);
    if (target)
        target->description = given;
    return target;
}

/* The lane goes on after a network is detached, to withdraw its alerts. */
void registry_attach(rover *self, attachment *network) {
    attachment_share(network);
    attachment_release(self->settings.network);
    self->settings.network = network;
    self->lanes[LANE_NETWORK].requested |= network != NULL;
    refresh_rover(self);
    self->session->roster_changed = ++self->mission->changes;
}

void registry_set_prior(mission *self, session *owner, prior_map *prior) {
    prior_map_share(prior);
    prior_map_release(owner->prior);
    owner->prior = prior;
    owner->sleep.prior_stowed = false;
    owner->map_changed = ++self->changes;
}

void rover_release(rover *self) {
    if (--self->owners > 0)
        return;
    for (int id = 0; id < LANE_COUNT; id++) {
        history_release(&self->lanes[id].past);
        estimates_release(self->lanes[id].shown);
    }
    piloting_release(&self->crew);
    guidance_release(&self->guided);
    mailbox_release(&self->mail);
    attachment_release(self->settings.network);
    buffer_release(&self->channels);
    json_decref(self->is.description);
    free(self);
}

static void detach_rover(rover *doomed) {
    take_out(&doomed->session->rovers, &doomed->is);
    doomed->session = NULL;
    pthread_cond_broadcast(&doomed->mission->progressed);
    rover_release(doomed);
}

void registry_remove_rover(rover *doomed) {
    mission *self = doomed->mission;
    session *owner = doomed->session;
    detach_rover(doomed);
    refresh_session(self, owner);
}

void registry_remove_session(mission *self, session *doomed) {
    while (entity_count(&doomed->rovers) > 0)
        detach_rover(rover_at(doomed, entity_count(&doomed->rovers) - 1));
    take_out(&self->sessions, &doomed->is);
    desk_close(doomed->desk);
    buffer_release(&doomed->hazards);
    prior_map_release(doomed->prior);
    solutions_release(&doomed->present);
    solutions_release(&doomed->past);
    buffer_release(&doomed->rovers);
    json_decref(doomed->is.description);
    free(doomed);
}
