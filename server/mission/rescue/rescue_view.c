#include "server/mission/rescue/rescue_view.h"

#include <math.h>

#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/mission/rescue/procedure.h"

/* A large fleet's list is mostly of rovers that are ruled out. */
enum { SHOWN_CANDIDATES = 24 };

static json_t *to_a_tenth(double value) {
    return json_estimate(round(value * 10) / 10);
}

static json_t *candidate_json(const candidate *self) {
    const bool can_go = self->excluded == EXCLUDED_NOT;
    const double length = can_go ? self->way.length : NAN;
    return json_pack("{s:s, s:o, s:o, s:o, s:o, s:b, s:s?, s:o?}", "rover", self->name, "cost",
                     to_a_tenth(can_go ? self->way.cost : NAN), "length", to_a_tenth(length),
                     "time", json_estimate(round(length / self->speed)), "path",
                     task_path_json(&self->way.path), "tried", self->tried, "excluded",
                     exclusion_name(self->excluded), "reason",
                     can_go ? NULL : json_sprintf("it %s", exclusion_phrase(self->excluded)));
}

static json_t *candidates_json(const rescue *self) {
    json_t *shown = json_array();
    for (size_t i = 0; i < candidate_count(self) && i < SHOWN_CANDIDATES; i++)
        json_array_append_new(shown, candidate_json(candidate_at(self, i)));
    return shown;
}

static json_t *history_json(const buffer *events) {
    json_t *shown = json_array();
    for (size_t i = 0; i < BUFFER_COUNT(rescue_event, events); i++) {
        const rescue_event *next = &BUFFER_ITEMS(const rescue_event, events)[i];
        json_array_append_new(
            shown, json_pack("{s:s, s:s?, s:s?, s:o, s:s}", "event", rescue_step_names[next->kind],
                             "rescuer", text_or_null(next->rescuer), "by", text_or_null(next->by),
                             "at", json_time(next->at), "detail", next->detail));
    }
    return shown;
}

/* `rescuer` is NULL unless it is on its way. */
static double seconds_left(const rescue *self, const member *rescuer) {
    if (self->stored.phase == RESCUE_EXTRICATING)
        return fmax(0, cairn_seconds(self->command_expires_at - clock_wall()));
    if (self->stored.phase == RESCUE_TRYING)
        return TRIAL_SECONDS - self->notes.seconds_tried;
    return rescuer ? rescuer->to_go / rescuer->vehicle.max_speed : NAN;
}

json_t *rescue_json(const rescue *shown, const roll *fleet) {
    const stored_rescue *stored = &shown->stored;
    const member *rescuer =
        stored->phase == RESCUE_APPROACHING ? roll_find(fleet, stored->rescuer) : NULL;
    if (rescuer && rescuer->sent.rescue != stored->id)
        rescuer = NULL;
    return json_pack(
        "{s:I, s:s, s:I, s:s, s:s, s:s?, s:o, s:b, s:o, s:o, s:o, s:o, s:o, s:o}", "id",
        (json_int_t)stored->id, "rover", stored->rover, "alert", (json_int_t)stored->alert_id,
        "phase", rescue_step_names[stored->phase], "reason", stored->reason, "rescuer",
        text_or_null(stored->rescuer), "command", command_id_json(stored->command_id), "open",
        rescue_is_open(stored), "started_at", json_time(stored->started_at), "ended_at",
        json_time(stored->ended_at), "time_left", json_estimate(ceil(seconds_left(shown, rescuer))),
        "path", rescuer && rescuer->path ? json_incref(rescuer->path) : json_array(), "candidates",
        candidates_json(shown), "history", history_json(&shown->history));
}
