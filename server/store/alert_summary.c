/* An alert as the API and the webhook show it. */
#include "server/base/json.h"
#include "server/store/alerts.h"

const char *const alert_severities[] = {"watch", "warning", "distress", "critical", "severe", NULL};

alert_severity alert_severity_of(const char *kind) {
    static const struct {
        const char *kind;
        alert_severity severity;
    } table[] = {
        {"entrapment", SEVERITY_CRITICAL}, {"lost", SEVERITY_DISTRESS}, {"slip", SEVERITY_WATCH}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (strcmp(table[i].kind, kind) == 0)
            return table[i].severity;
    return SEVERITY_WARNING;
}

static json_t *note_json(const alert_note *note, cairn_time until) {
    if (note->at == CAIRN_NEVER)
        return json_null();
    return json_pack("{s:s, s:o, s:s, s:o*}", "by", note->by, "at", json_time(note->at), "comment",
                     note->comment, "until", until == CAIRN_NEVER ? NULL : json_time(until));
}

json_t *alert_summary(const alert *shown) {
    return json_pack("{s:I, s:s, s:s, s:o, s:o, s:o, s:b, s:o, s:s?, s:s, s:s, s:o, s:o}", "id",
                     (json_int_t)shown->id, "kind", shown->kind, "rover", shown->rover, "t",
                     json_time(shown->t), "cleared_t", json_time(shown->cleared_t), "acknowledged",
                     note_json(&shown->acknowledged, CAIRN_NEVER), "withdrawn", shown->withdrawn,
                     "raised_at", json_time(shown->raised_at), "subject",
                     *shown->subject ? shown->subject : NULL, "severity",
                     alert_severities[alert_severity_of(shown->kind)], "state", shown->state,
                     "shelved", note_json(&shown->shelved, shown->shelved_until), "cleared",
                     note_json(&shown->cleared, CAIRN_NEVER));
}

bool alert_add_evidence(json_t *summary, span evidence) {
    problem ignored; /* The alert matters more than its evidence. */
    json_t *facts = evidence.length > 0 ? json_read_object(evidence, &ignored) : NULL;
    return json_object_set_new(summary, "evidence", facts ? facts : json_null()) == 0;
}
