#include "server/mission/rescue/desk.h"

#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/message.h"
#include "server/mission/registry.h"
#include "server/mission/rescue/procedure.h"
#include "server/mission/rescue/rescue_view.h"

/* Saving may call for more: a new rescue needs a rescuer, and one that ends frees its own. */
enum { PASS_LIMIT = 4 };

struct desk {
    mission *mission;
    pthread_mutex_t turn; /* Held for a round, and taken before the mission's lock. */
    docket current;       /* Under `turn`. */

    /* Under the mission's lock. */
    session *session; /* NULL once removed. */
    size_t owners;
    job work;
    bool queued, active, failing;
    uint64_t asked, answered;
    json_t *shown;
};

desk *desk_create(mission *station) {
    desk *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (desk){.mission = station, .owners = 1};
    pthread_mutex_init(&self->turn, NULL);
    return self;
}

void desk_open(desk *self, session *owner) {
    self->session = owner;
}

static void release(desk *self) {
    if (--self->owners > 0)
        return;
    docket_release(&self->current);
    json_decref(self->shown);
    pthread_mutex_destroy(&self->turn);
    free(self);
}

void desk_close(desk *self) {
    if (!self)
        return;
    self->session = NULL;
    release(self);
}

static bool decide(docket *current, roll *fleet, const ruling *given, problem *error) {
    roll_note_troubles(fleet, &current->troubles);
    if (given)
        return procedure_obey(given, current, fleet, error);
    for (size_t i = 0; i < docket_count(current); i++)
        if (!procedure_advance(docket_at(current, i), current, fleet, error))
            return false;
    return true;
}

static bool work_through(desk *self, roll *fleet, const ruling *given, problem *error) {
    bool changed = true;
    for (int pass = 0; changed; pass++) {
        if (!docket_read(&self->current, self->mission->storage, fleet->session_id, error))
            return false;
        if (pass == PASS_LIMIT)
            return true;
        if (!decide(&self->current, fleet, pass == 0 ? given : NULL, error) ||
            !docket_save(&self->current, self->mission, fleet, &changed, error))
            return false;
    }
    return true;
}

static sortie sortie_for(const char *name, const docket *current, const roll *fleet) {
    const rescue *employer = docket_employer(current, name);
    const member *stuck = employer ? roll_find(fleet, employer->stored.rover) : NULL;
    if (!stuck)
        return (sortie){0};
    const stored_rescue *stored = &employer->stored;
    sortie sent = {.rescue = stored->id,
                   .own_task = stored->rescuer_task,
                   .command_id = stored->command_id,
                   .phase = stored->phase,
                   .has_target = stuck->placed,
                   .stuck = member_as_neighbour(stuck)};
    memcpy(sent.target, stuck->name, NAME_SIZE);
    return sent;
}

static tether tether_for(const char *name, const docket *current) {
    tether wanted = TETHER_WHILE_STUCK;
    for (size_t i = 0; i < docket_count(current); i++) {
        const stored_rescue *stored = &docket_at(current, i)->stored;
        if (strcmp(stored->rover, name) == 0 && stored->phase == RESCUE_EXTRICATING)
            return TETHER_FAST;
        if (strcmp(stored->rover, name) == 0 && stored->phase == RESCUE_TRYING)
            wanted = TETHER_LOOSE;
    }
    return wanted;
}

static void tell(rover *told, const docket *current, const roll *fleet) {
    guidance *guided = &told->guided;
    const sortie sent = sortie_for(told->is.name, current, fleet);
    const tether wanted = tether_for(told->is.name, current);
    if (sent.rescue != guided->sent.rescue || sent.phase != guided->sent.phase ||
        sent.own_task != guided->sent.own_task || wanted != guided->tether)
        told->changed = ++told->mission->changes;
    guidance_send(guided, &sent, told->changed);
    guided->tether = wanted;
    lane_wake(&told->lanes[LANE_MAPS]);
}

static json_t *docket_json(const docket *current, const roll *fleet) {
    json_t *rescues = json_array();
    for (size_t i = docket_count(current); i-- > 0;)
        json_array_append_new(rescues, rescue_json(docket_at(current, i), fleet));
    return json_pack("{s:o, s:o}", "rescues", rescues, "hazards",
                     hazards_json(&current->hazards, CAIRN_NEVER));
}

static bool has_business(const docket *current) {
    bool found = false;
    for (size_t i = 0; i < docket_count(current); i++)
        found |= rescue_is_open(&docket_at(current, i)->stored);
    for (size_t i = 0; i < BUFFER_COUNT(trouble, &current->troubles); i++)
        found |= BUFFER_ITEMS(const trouble, &current->troubles)[i].kind == TROUBLE_ENTRAPMENT;
    return found;
}

/* Needs the lock. */
static void publish(desk *self, const roll *fleet, json_t *shown) {
    session *owner = self->session;
    for (size_t i = 0; i < entity_count(&owner->rovers); i++)
        tell(rover_at(owner, i), &self->current, fleet);
    const buffer old = owner->hazards;
    owner->hazards = self->current.grounds;
    self->current.grounds = old;
    self->active = has_business(&self->current);
    if (json_equal(shown, self->shown))
        return;
    json_decref(self->shown);
    self->shown = json_incref(shown);
    owner->rescues_changed = ++self->mission->changes;
}

static bool run_round(desk *self, const ruling *given, problem *error) {
    mission *station = self->mission;
    roll fleet = {0};
    pthread_mutex_lock(&self->turn);
    pthread_mutex_lock(&station->lock);
    bool ran = self->session
                   ? roll_take(&fleet, self->session, error)
                   : problem_set(error, PROBLEM_NOT_FOUND, "the session has been deleted");
    pthread_mutex_unlock(&station->lock);
    ran = ran && work_through(self, &fleet, given, error);
    json_t *shown = ran ? docket_json(&self->current, &fleet) : NULL;
    ran = ran && (shown || problem_out_of_memory(error));
    pthread_mutex_lock(&station->lock);
    if (ran && self->session)
        publish(self, &fleet, shown);
    self->active |= !ran; /* So that the watchdog has it try again. */
    pthread_mutex_unlock(&station->lock);
    pthread_mutex_unlock(&self->turn);
    json_decref(shown);
    roll_release(&fleet);
    return ran;
}

static void submit(desk *self);

static void run_in_background(void *context) {
    desk *self = context;
    mission *station = self->mission;
    problem error;
    pthread_mutex_lock(&station->lock);
    const uint64_t asked = self->asked;
    const bool wanted = self->session && !station->stopping;
    pthread_mutex_unlock(&station->lock);
    const bool failed = wanted && !run_round(self, NULL, &error);
    pthread_mutex_lock(&station->lock);
    if (failed && !self->failing && self->session)
        message("the rescues of %s cannot go on, and will be tried again: %s",
                self->session->is.name, error.detail);
    self->failing = failed;
    self->answered = asked;
    self->queued = false;
    if (self->asked > asked)
        submit(self);
    pthread_cond_broadcast(&station->progressed);
    release(self);
    pthread_mutex_unlock(&station->lock);
}

static void submit(desk *self) {
    if (self->queued || !self->session || self->mission->stopping)
        return;
    self->work = (job){.run = run_in_background, .context = self};
    self->queued = workers_submit(self->mission->rescuers, &self->work);
    self->owners += self->queued;
}

void desk_wake(desk *self) {
    self->asked++;
    submit(self);
}

/* A round that is under way may be about to find the first business. */
void desk_nudge(desk *self) {
    if ((self->active || self->queued) && session_is_running(self->session))
        desk_wake(self);
}

bool desk_is_busy(const desk *self) {
    return self->owners > 1;
}

bool desk_await(desk *self, cairn_time deadline) {
    mission *station = self->mission;
    const uint64_t asked = self->asked;
    bool in_time = true;
    self->owners++;
    while (in_time && self->queued && self->answered < asked && !station->stopping)
        in_time = clock_wait_until(&station->progressed, &station->lock, deadline);
    release(self);
    return in_time;
}

json_t *desk_json(const desk *self) {
    return self->shown ? json_copy(self->shown) : json_pack("{s:[], s:[]}", "rescues", "hazards");
}

bool desk_run(mission *station, const char *session_name, const ruling *given, problem *error) {
    pthread_mutex_lock(&station->lock);
    const session *owner = registry_session(station, session_name, error);
    desk *self = owner ? owner->desk : NULL;
    if (self)
        self->owners++;
    pthread_mutex_unlock(&station->lock);
    if (!self)
        return false;
    const bool ran = run_round(self, given, error);
    pthread_mutex_lock(&station->lock);
    release(self);
    pthread_mutex_unlock(&station->lock);
    return ran;
}
