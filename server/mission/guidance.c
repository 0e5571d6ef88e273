#include "server/mission/guidance.h"

#include <stdlib.h>

#include "server/base/json.h"
#include "server/mission/registry.h"

/* Advice holds this long on the rover's clock, or for this many of its reports. */
#define ADVICE_LIFE (2 * CAIRN_SECOND)
#define ADVICE_PERIODS 2.0

void leg_begin(leg *self, const rover *guided) {
    self->sent = guided->guided.sent;
    self->tether = guided->guided.tether;
    self->stopped = guided->mail.stopped;
    if (guided->guided.ever)
        buffer_append(&self->hazards, guided->session->hazards.data, guided->session->hazards.size);
}

void leg_release(leg *self) {
    buffer_release(&self->hazards);
    free(self->guidance);
}

/* The alarm itself holds a rover, with no wait for its rescue to begin: every moment digs it in. */
static bool is_tethered(tether wanted, const estimates *latest) {
    return wanted == TETHER_FAST ||
           (wanted == TETHER_WHILE_STUCK && latest && estimates_mobility(latest)->entrapment_alarm);
}

bool leg_is_held(const leg *self, const estimates *latest) {
    return self->stopped || is_tethered(self->tether, latest);
}

void leg_end(leg *self, task_status status, cairn_time t, const char *reason) {
    stored_task *stored = &self->task.stored;
    stored->status = status;
    stored->ended_t = t;
    text_format(stored->reason, sizeof stored->reason, "%s", reason ? reason : "");
    self->ended = true;
}

static bool store_end(database *db, void *context, problem *error) {
    (void)error;
    tasks_end(db, context);
    return true;
}

bool leg_store_end(leg *self, store *storage, problem *error) {
    return !self->ended || store_write(storage, store_end, &self->task.stored, error);
}

static void withdraw_advice(guidance *self) {
    free(self->shown);
    self->shown = NULL;
}

void guidance_show_task(guidance *self, const task *current) {
    const stored_task *known = &self->task.stored;
    if (current->stored.id < known->id ||
        (current->stored.id == known->id && current->stored.status <= known->status))
        return;
    self->task = *current;
    withdraw_advice(self);
}

void guidance_show(guidance *self, leg *done) {
    guidance_show_task(self, &done->task);
    if (!done->guidance || done->task.stored.id != self->task.stored.id ||
        done->sent.serial != self->sent.serial ||
        !(task_is_running(&self->task) || sortie_stands(&self->sent, &self->task)))
        return;
    free(self->shown);
    self->shown = done->guidance;
    self->shown_t = done->t;
    done->guidance = NULL;
}

void guidance_send(guidance *self, const sortie *next, uint64_t serial) {
    const bool is_new = next->rescue != self->sent.rescue || next->own_task != self->sent.own_task;
    const uint64_t kept = is_new ? serial : self->sent.serial;
    if (is_new || next->phase != self->sent.phase)
        withdraw_advice(self);
    self->sent = *next;
    self->sent.serial = kept;
    self->ever |= next->rescue != 0;
}

static json_t *suspended(json_t *shown, const char *reason) {
    json_object_update_new(shown, json_pack("{s:s, s:s}", "status", "suspended", "reason", reason));
    return shown;
}

static json_t *sortie_json(const guidance *self, const cairn_guidance *advised) {
    const sortie *sent = &self->sent;
    json_t *own = task_json(&self->task, NULL);
    json_t *shown = json_pack(
        "{s:s, s:s, s:s, s:s, s:I, s:o}", "kind", "rescue", "status", "running", "target",
        sent->target, "phase", rescue_step_names[sent->phase], "rescue", (json_int_t)sent->rescue,
        "suspended", task_is_running(&self->task) ? suspended(own, "it is on a rescue") : own);
    if (advised)
        json_object_update_new(shown, task_guidance_json(advised));
    return shown;
}

/* `held` says why it stands still, or is NULL. */
static json_t *present_task_json(const guidance *self, const char *held) {
    const bool on_sortie = sortie_stands(&self->sent, &self->task);
    const cairn_guidance *advised = held ? NULL : self->shown;
    json_t *shown = on_sortie ? sortie_json(self, advised) : task_json(&self->task, advised);
    return held && (on_sortie || task_is_running(&self->task)) ? suspended(shown, held) : shown;
}

static json_t *advice_json(const guidance *self, cairn_time t, bool held) {
    cairn_twist advice = {0, 0, 0};
    cairn_time expires = t + ADVICE_LIFE;
    if (self->shown && !held) {
        const cairn_time life = cairn_time_from_seconds(ADVICE_PERIODS * self->shown->period);
        const cairn_time until = self->shown_t + cairn_time_later(life, ADVICE_LIFE);
        /* Guidance that has fallen behind the records is no longer safe to follow. */
        if (until > t) {
            advice = self->shown->advice;
            expires = until;
        }
    }
    return json_pack("{s:f, s:f, s:o}", "v", advice.v, "w", advice.w, "expires",
                     json_time(expires));
}

void guidance_report(const guidance *self, const mailbox *mail, const estimates *motion,
                     json_t *state) {
    const char *held = NULL;
    json_t *hold = json_null();
    if (mail->stopped) {
        held = "an operator has stopped it";
        hold = json_pack("{s:s, s:s, s:o}", "reason", "stopped", "by", mail->stop.by, "at",
                         json_time(mail->stop.at));
    } else if (is_tethered(self->tether, motion)) {
        held = "it is stuck";
        hold = json_pack("{s:s}", "reason", "entrapped");
    }
    json_object_update_new(
        state, json_pack("{s:o, s:o, s:o}", "task", present_task_json(self, held), "advice",
                         advice_json(self, motion ? motion->at.t : 0, held), "hold", hold));
}

void guidance_release(guidance *self) {
    withdraw_advice(self);
}
