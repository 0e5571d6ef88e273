#include "server/mission/rescue/procedure.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "server/base/clock.h"

/* A rescuer that has a way, and for this long gets no further than it could in a few seconds. */
#define DAWDLING (60 * CAIRN_SECOND)
#define HEADWAY_SECONDS 4.0

static void add_event(rescue *self, rescue_step kind, const char *by, const char *format,
                      va_list arguments) {
    rescue_event event = {.kind = kind, .at = clock_wall()};
    memcpy(event.rescuer, self->stored.rescuer, NAME_SIZE);
    text_format(event.by, sizeof event.by, "%s", by ? by : "");
    vsnprintf(event.detail, sizeof event.detail, format, arguments);
    buffer_append(&self->history, &event, sizeof event);
    text_format(self->stored.reason, sizeof self->stored.reason, "%s", event.detail);
    self->changed = true;
}

static void set_phase(rescue *self, rescue_step phase) {
    if (self->stored.phase == RESCUE_EXTRICATING && self->close_command == COMMAND_QUEUED)
        self->close_command = COMMAND_CANCELLED;
    self->stored.phase = phase;
    self->stored.ended_at = phase >= RESCUE_RESCUED ? clock_wall() : CAIRN_NEVER;
    self->notes.timing = false;
    self->notes.seconds_tried = 0;
    if (phase >= RESCUE_TRYING) {
        buffer_release(&self->notes.candidates);
        self->notes.ranked_for = 0;
    }
}

void rescue_enter(rescue *self, rescue_step phase, const char *by, const char *reason, ...) {
    va_list arguments;
    va_start(arguments, reason);
    add_event(self, phase, by, reason, arguments);
    va_end(arguments);
    set_phase(self, phase);
}

void rescue_call_off(rescue *self, rescue_step kind, const char *by, const char *why, ...) {
    va_list arguments;
    va_start(arguments, why);
    add_event(self, kind, by, why, arguments);
    va_end(arguments);
    set_phase(self, RESCUE_WAITING);
    self->stored.rescuer[0] = '\0';
}

void rescue_dispatch(rescue *self, const member *rescuer, const char *by) {
    memcpy(self->stored.rescuer, rescuer->name, NAME_SIZE);
    self->stored.rescuer_task = rescuer->task_id;
    rescue_enter(self, RESCUE_APPROACHING, by, "%s is on its way", rescuer->name);
}

static void explain(rescue *self, const char *reason) {
    self->changed |= strcmp(self->stored.reason, reason) != 0;
    text_format(self->stored.reason, sizeof self->stored.reason, "%s", reason);
}

/* Choosing a rescuer. */

/* A phase is an event when it begins, and when a rescuer has just been called off. */
static void settle_in(rescue *self, rescue_step phase, const char *reason) {
    const size_t count = BUFFER_COUNT(rescue_event, &self->history);
    if (count > 0 && BUFFER_ITEMS(rescue_event, &self->history)[count - 1].kind == phase)
        explain(self, reason);
    else
        rescue_enter(self, phase, NULL, "%s", reason);
}

const char *rescue_obstacle(const member *stuck, const roll *fleet) {
    if (fleet->around.maps.described.rescue == RESCUE_OFF)
        return "rescue is off in this session";
    return stuck->placed ? NULL : "no fix or start has placed it, so no path to it can be planned";
}

static bool is_starting(const roll *fleet) {
    for (size_t i = 0; i < roll_count(fleet); i++)
        if (roll_at(fleet, i)->starting)
            return true;
    return false;
}

static void wait_for_anyone(rescue *self, const candidate *best) {
    char reason[RESCUE_REASON_SIZE] = "the session has no other rover";
    if (best)
        text_format(reason, sizeof reason, "no rover can go: %s %s%s", best->name,
                    exclusion_phrase(best->excluded),
                    candidate_count(self) > 1 ? ", and the others are ruled out too" : "");
    settle_in(self, RESCUE_WAITING, reason);
}

static bool choose(rescue *self, const docket *current, roll *fleet, const member *stuck,
                   problem *error) {
    const char *obstacle = rescue_obstacle(stuck, fleet);
    if (obstacle) {
        buffer_release(&self->notes.candidates);
        self->notes.ranked_for = 0;
        settle_in(self, RESCUE_WAITING, obstacle);
        return true;
    }
    /* After a restart, the best rescuer or the wall in its way may not be on show yet. */
    if (is_starting(fleet))
        return true;
    if (!ranking_update(self, current, fleet, error))
        return false;
    const candidate *best = candidate_count(self) > 0 ? candidate_at(self, 0) : NULL;
    if (!best || best->excluded != EXCLUDED_NOT)
        wait_for_anyone(self, best);
    else if (best->tried)
        settle_in(self, RESCUE_PROPOSED,
                  "every rover that can go has failed once; an operator may send one again");
    else if (fleet->around.maps.described.rescue == RESCUE_CONFIRM)
        settle_in(self, RESCUE_PROPOSED, "an operator must approve a rescuer");
    else
        rescue_dispatch(self, roll_find(fleet, best->name), NULL);
    return true;
}

/* Watching the rescuer. */

/* Returns whether it is still at work. */
static bool keep_if_fit(rescue *self, const member *rescuer) {
    const char *name = self->stored.rescuer;
    if (!rescuer)
        rescue_call_off(self, RESCUE_RELIEVED, NULL, "%s has been deleted", name);
    else if (rescuer->task_id != self->stored.rescuer_task)
        rescue_call_off(self, RESCUE_FAILED, NULL, "%s was given another task", name);
    else if (rescuer->stuck)
        rescue_call_off(self, RESCUE_FAILED, NULL, "%s got stuck itself", name);
    else if (rescuer->silent)
        rescue_call_off(self, RESCUE_RELIEVED, NULL, "%s has fallen silent", name);
    else if (!rescuer->starting && member_unfitness(rescuer) == EXCLUDED_LOST)
        rescue_call_off(self, RESCUE_FAILED, NULL, "%s no longer knows where it is", name);
    return rescue_has_rescuer_at_work(self);
}

/* The pilot has its own patience with what delays it. This is for a rover that ignores advice. */
static bool is_dawdling(rescue_notes *notes, const member *rescuer) {
    const cairn_point here = cairn_position(rescuer->pose);
    if (!notes->timing || rescuer->stopped || rescuer->delay ||
        cairn_distance(notes->anchor, here) > HEADWAY_SECONDS * rescuer->vehicle.max_speed) {
        notes->timing = true;
        notes->since = rescuer->t;
        notes->anchor = here;
    }
    return rescuer->t - notes->since > DAWDLING;
}

static void explain_approach(rescue *self, const member *rescuer) {
    char reason[RESCUE_REASON_SIZE];
    const char *delay = rescuer->stopped ? "an operator has stopped it" : rescuer->delay;
    if (delay)
        text_format(reason, sizeof reason, "%s is waiting: %s", rescuer->name, delay);
    else
        text_format(reason, sizeof reason, "%s is on its way", rescuer->name);
    explain(self, reason);
}

static void watch_approach(rescue *self, const member *rescuer) {
    if (!keep_if_fit(self, rescuer) || rescuer->starting || rescuer->sent.rescue != self->stored.id)
        return;
    if (rescuer->outcome == CAIRN_FAILED) {
        rescue_call_off(self, RESCUE_FAILED, NULL, "%s cannot get there: %s", rescuer->name,
                        rescuer->delay);
    } else if (rescuer->outcome == CAIRN_DONE && !rescuer->stopped) {
        rescue_enter(self, RESCUE_EXTRICATING, NULL, "%s has arrived, and is told to free %s",
                     rescuer->name, self->stored.rover);
        self->send_command = true;
    } else if (is_dawdling(&self->notes, rescuer)) {
        rescue_call_off(self, RESCUE_FAILED, NULL, "%s has made no headway for a minute",
                        rescuer->name);
    } else {
        explain_approach(self, rescuer);
    }
}

static void watch_extrication(rescue *self, const member *rescuer) {
    const command_event *answer = &self->command;
    const char *name = self->stored.rescuer;
    if (answer->status == COMMAND_COMPLETED) {
        rescue_enter(self, RESCUE_TRYING, NULL, "%s has finished; %s may try to drive", name,
                     self->stored.rover);
    } else if (answer->status == COMMAND_FAILED) {
        rescue_call_off(self, RESCUE_FAILED, NULL, "%s could not free it%s%s", name,
                        *answer->detail ? ": " : "", answer->detail);
    } else if (!keep_if_fit(self, rescuer)) {
        return;
    } else if (answer->status == COMMAND_CANCELLED) {
        rescue_call_off(self, RESCUE_FAILED, answer->by, "the command to %s was cancelled", name);
    } else if (self->command_expires_at <= clock_wall()) {
        self->close_command = COMMAND_EXPIRED;
        rescue_call_off(self, RESCUE_FAILED, NULL, "%s did not finish in time", name);
    }
}

/* Watching the stuck rover. */

/* Only time with the wheels turning counts: one that has no task has nothing to try. */
static void watch_trial(rescue *self, const member *stuck) {
    rescue_notes *notes = &self->notes;
    if (notes->timing && stuck->wheels_turn)
        notes->seconds_tried += fmax(0, cairn_seconds(stuck->t - notes->since));
    notes->timing = true;
    notes->since = stuck->t;
    if (!stuck->has_task && !stuck->wheels_turn)
        explain(self, "it may drive, but has no task; give it one, or drive it by hand");
    if (notes->seconds_tried >= TRIAL_SECONDS)
        rescue_call_off(self, RESCUE_FAILED, NULL, "%s tried to drive, and is still stuck",
                        stuck->name);
}

static void conclude(rescue *self) {
    const stored_rescue *stored = &self->stored;
    if (stored->withdrawn)
        rescue_enter(self, RESCUE_WITHDRAWN, NULL,
                     "later records or settings show that %s was not stuck", stored->rover);
    else if (stored->phase == RESCUE_TRYING && *stored->rescuer)
        rescue_enter(self, RESCUE_RESCUED, NULL, "%s has freed %s", stored->rescuer, stored->rover);
    else
        rescue_enter(self, RESCUE_FREED, NULL, "%s has freed itself", stored->rover);
}

/* A rover that moves then is most likely being pulled, and neither may drive off until that ends.
 */
static bool is_being_pulled(const rescue *self) {
    return self->stored.phase == RESCUE_EXTRICATING && self->command.status != COMMAND_QUEUED;
}

bool procedure_advance(rescue *self, const docket *current, roll *fleet, problem *error) {
    const stored_rescue *stored = &self->stored;
    const member *stuck = roll_find(fleet, stored->rover);
    if (!stuck || !rescue_is_open(stored) || stored->phase == RESCUE_CANCELLED)
        return true;
    if (stored->phase >= RESCUE_RESCUED)
        rescue_call_off(self, RESCUE_RELIEVED, NULL,
                        "later records or settings show that %s is still stuck", stored->rover);
    if (stored->phase == RESCUE_EXTRICATING)
        watch_extrication(self, roll_find(fleet, stored->rescuer));
    if (!stored->entrapped) {
        if (!is_being_pulled(self))
            conclude(self);
        return true;
    }
    if (stuck->starting)
        return true;
    if (stored->phase == RESCUE_APPROACHING)
        watch_approach(self, roll_find(fleet, stored->rescuer));
    else if (stored->phase == RESCUE_TRYING)
        watch_trial(self, stuck);
    return stored->phase > RESCUE_PROPOSED || choose(self, current, fleet, stuck, error);
}
