#include "server/mission/onset.h"

#include "server/base/json.h"
#include "server/store/evidence.h"
#include "server/store/hazards.h"

/* Of all the network's marginals, only the one that passed its threshold. */
static json_t *network_evidence(const json_t *shown, const char *node) {
    return json_pack("{s:O?, s:O?, s:O?}", "name", json_object_get(shown, "name"), "evidence",
                     json_object_get(shown, "evidence"), "marginal",
                     json_object_get(json_object_get(shown, "marginals"), node));
}

static json_t *evidence_json(int alarm, const estimates *latest, const settings *with) {
    json_t *state = json_object();
    for (int id = 0; id < ESTIMATOR_COUNT; id++)
        if (latest->states[id] && estimators[id]->report)
            estimators[id]->report(latest->states[id], state);
    const alarm_label label = alarm_label_of(alarm, latest->at.lane, with);
    json_t *grounds = json_object_get(state, label.grounds);
    json_t *shown =
        json_pack("{s:O*, s:o}", "pose", json_object_get(state, "pose"), label.grounds,
                  label.subject ? network_evidence(grounds, label.subject) : json_incref(grounds));
    json_decref(state);
    return shown;
}

onset onset_take(int alarm, estimates *latest, const settings *with) {
    onset self = {.alarm = alarm, .t = latest->at.alarm_since[alarm]};
    problem no_memory;
    json_t *shown =
        estimates_finish(latest, with, &no_memory) ? evidence_json(alarm, latest, with) : NULL;
    json_write(&self.evidence, shown);
    json_decref(shown);
    if (alarm == ALARM_ENTRAPMENT)
        self.trap = cairn_hazard_of_trap(
            estimates_pose(latest), estimates_mobility(latest)->wheel.average, with->rover.radius);
    return self;
}

void onset_save(const onset *self, database *db, int64_t alert_id) {
    evidence_save(db, alert_id, buffer_span(&self->evidence));
    if (self->alarm == ALARM_ENTRAPMENT)
        hazards_mark_trap(db, alert_id, self->trap);
}
