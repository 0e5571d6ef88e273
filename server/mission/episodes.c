#include "server/mission/episodes.h"

#include "server/mission/onset.h"
#include "server/store/alerts.h"

/* An alert this close to an episode that overlaps none is taken to be the same event. */
#define SAME_EVENT (10 * CAIRN_SECOND)

typedef struct {
    const episodes *found;
    int64_t rover;
    buffer stored[ALARM_COUNT];     /* Of alert_spans. The id is negated once an episode has it. */
    buffer amendments[ALARM_COUNT]; /* Of alert_spans, to be saved. */
    buffer orphans;                 /* The same, for alerts that no alarm stands for any more. */
    bool has_new;                   /* An episode that no alert stands for yet. */
} reconciling;

episodes episodes_start(const progress *at, const settings *with) {
    episodes self = {.lane = at->lane, .from = at->t, .to = at->t};
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++)
        self.labels[alarm] = alarm_label_of(alarm, at->lane, with);
    memcpy(self.since, at->alarm_since, sizeof self.since);
    return self;
}

static void add_episode(episodes *self, int alarm, cairn_time cleared_t) {
    const alert_span episode = {
        .t = self->since[alarm], .cleared_t = cleared_t, .subject = self->labels[alarm].subject};
    buffer_append(&self->spans[alarm], &episode, sizeof episode);
}

static void add_onset(episodes *self, int alarm, estimates *latest, const settings *with) {
    if (!buffer_reserve(&self->onsets, sizeof(onset)))
        return;
    const onset taken = onset_take(alarm, latest, with);
    buffer_append(&self->onsets, &taken, sizeof taken);
    self->onsets.failed |= taken.evidence.failed;
}

void episodes_watch(episodes *self, estimates *latest, const settings *with) {
    const progress *at = &latest->at;
    self->to = at->t;
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++) {
        if (self->since[alarm] != CAIRN_NEVER && at->alarm_since[alarm] == CAIRN_NEVER)
            add_episode(self, alarm, at->t);
        if (self->since[alarm] == CAIRN_NEVER && at->alarm_since[alarm] != CAIRN_NEVER)
            add_onset(self, alarm, latest, with);
        self->since[alarm] = at->alarm_since[alarm];
    }
}

/* Whether the episode may take over the alert, allowing `slack` between them. */
static bool can_take(const episodes *found, const alert_span *episode, const alert_span *stored,
                     cairn_time slack) {
    if (stored->id < 0)
        return false;
    /* One from before the stretch belongs to an episode from before it, which may still go on. */
    if (stored->t <= found->from && !stored->withdrawn)
        return stored->t == episode->t;
    const cairn_time end = cairn_time_earlier(episode->cleared_t, found->to);
    return stored->t <= end + slack && stored->cleared_t >= episode->t - slack;
}

/* An alert that stands is preferred to a withdrawn one, and then the first that was raised. */
static bool is_better(const alert_span *a, const alert_span *b) {
    return !b || (a->withdrawn != b->withdrawn ? b->withdrawn : a->id < b->id);
}

static void match(const episodes *found, alert_span *episode, buffer *stored, cairn_time slack,
                  buffer *amendments) {
    alert_span *best = NULL;
    for (size_t i = 0; i < BUFFER_COUNT(alert_span, stored); i++) {
        alert_span *candidate = &BUFFER_ITEMS(alert_span, stored)[i];
        if (can_take(found, episode, candidate, slack) && is_better(candidate, best))
            best = candidate;
    }
    if (!best)
        return;
    episode->id = best->id;
    best->id = -best->id;
    /* Open only because the stretch ends here: a later one will confirm the stored end. */
    if (episode->cleared_t == CAIRN_NEVER && best->cleared_t > found->to &&
        best->cleared_t > best->t)
        episode->cleared_t = best->cleared_t;
    if (best->t != episode->t || best->cleared_t != episode->cleared_t || best->withdrawn)
        buffer_append(amendments, episode, sizeof *episode);
}

static void withdraw(alert_span *stored) {
    stored->withdrawn = true;
    stored->cleared_t = stored->cleared_t == CAIRN_NEVER ? stored->t : stored->cleared_t;
}

static void withdraw_unsupported(const episodes *found, const buffer *stored, buffer *amendments) {
    for (size_t i = 0; i < BUFFER_COUNT(alert_span, stored); i++) {
        alert_span left = BUFFER_ITEMS(const alert_span, stored)[i];
        if (left.id < 0 || left.withdrawn || left.t <= found->from || left.t > found->to)
            continue;
        withdraw(&left);
        buffer_append(amendments, &left, sizeof left);
    }
}

static void plan(reconciling *self, int alarm) {
    alert_span *found = BUFFER_ITEMS(alert_span, &self->found->spans[alarm]);
    const size_t count = BUFFER_COUNT(alert_span, &self->found->spans[alarm]);
    for (cairn_time slack = 0; slack <= SAME_EVENT; slack += SAME_EVENT)
        for (size_t i = 0; i < count; i++)
            if (!found[i].id)
                match(self->found, &found[i], &self->stored[alarm], slack,
                      &self->amendments[alarm]);
    for (size_t i = 0; i < count; i++)
        self->has_new |= !found[i].id;
    withdraw_unsupported(self->found, &self->stored[alarm], &self->amendments[alarm]);
}

/* Only new settings can take a network's alarm away, and they start from the first record. */
static void find_orphans(database *db, reconciling *self) {
    const episodes *found = self->found;
    if (found->lane != LANE_NETWORK || found->from != CAIRN_DAWN)
        return;
    const char *subjects[ALARM_COUNT];
    size_t count = 0;
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++)
        if (found->labels[alarm].subject)
            subjects[count++] = found->labels[alarm].subject;
    alerts_of_other_subjects(db, self->rover, NETWORK_ALERT, subjects, count, &self->orphans);
    for (size_t i = 0; i < BUFFER_COUNT(alert_span, &self->orphans); i++)
        withdraw(&BUFFER_ITEMS(alert_span, &self->orphans)[i]);
}

static bool read_and_plan(database *db, void *context, problem *error) {
    reconciling *self = context;
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++) {
        const alarm_label label = self->found->labels[alarm];
        if (!label.kind)
            continue;
        alerts_touching(db, self->rover, label.kind, label.subject, self->found->from - SAME_EVENT,
                        self->found->to + SAME_EVENT, &self->stored[alarm]);
        plan(self, alarm);
        if (!buffer_ok(&self->found->spans[alarm], error) ||
            !buffer_ok(&self->stored[alarm], error) || !buffer_ok(&self->amendments[alarm], error))
            return false;
    }
    find_orphans(db, self);
    return buffer_ok(&self->orphans, error) && buffer_ok(&self->found->onsets, error);
}

/* Evidence is stored even where the alert stays as it was: a late fix may have moved the rover. */
static void save_episode(database *db, const reconciling *self, int alarm,
                         const alert_span *episode) {
    const episodes *found = self->found;
    const int64_t id = episode->id
                           ? episode->id
                           : alerts_save(db, self->rover, found->labels[alarm].kind, episode);
    for (size_t i = 0; i < BUFFER_COUNT(onset, &found->onsets); i++) {
        const onset *next = &BUFFER_ITEMS(const onset, &found->onsets)[i];
        if (next->alarm == alarm && next->t == episode->t)
            onset_save(next, db, id);
    }
}

static bool amend(database *db, void *context, problem *error) {
    (void)error;
    const reconciling *self = context;
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++) {
        const buffer *spans = &self->found->spans[alarm];
        for (size_t i = 0; i < BUFFER_COUNT(alert_span, &self->amendments[alarm]); i++)
            alerts_save(db, self->rover, self->found->labels[alarm].kind,
                        &BUFFER_ITEMS(const alert_span, &self->amendments[alarm])[i]);
        for (size_t i = 0; i < BUFFER_COUNT(alert_span, spans); i++)
            save_episode(db, self, alarm, &BUFFER_ITEMS(const alert_span, spans)[i]);
    }
    for (size_t i = 0; i < BUFFER_COUNT(alert_span, &self->orphans); i++)
        alerts_save(db, self->rover, NETWORK_ALERT,
                    &BUFFER_ITEMS(const alert_span, &self->orphans)[i]);
    return true;
}

/* Reading first spares nearly every stretch a commit. Only this lane writes these alerts' times,
 * so they cannot change in between. */
bool episodes_record(episodes *self, store *storage, int64_t rover, bool *changed, problem *error) {
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++)
        if (self->since[alarm] != CAIRN_NEVER)
            add_episode(self, alarm, CAIRN_NEVER);
    reconciling work = {.found = self, .rover = rover};
    bool recorded = store_read(storage, read_and_plan, &work, error);
    *changed = work.has_new || work.orphans.size > 0 || self->onsets.size > 0;
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++)
        *changed |= work.amendments[alarm].size > 0;
    if (recorded && *changed)
        recorded = store_write(storage, amend, &work, error);
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++) {
        buffer_release(&work.stored[alarm]);
        buffer_release(&work.amendments[alarm]);
    }
    buffer_release(&work.orphans);
    return recorded;
}

void episodes_release(episodes *self) {
    for (int alarm = 0; alarm < ALARM_COUNT; alarm++)
        buffer_release(&self->spans[alarm]);
    for (size_t i = 0; i < BUFFER_COUNT(onset, &self->onsets); i++)
        buffer_release(&BUFFER_ITEMS(onset, &self->onsets)[i].evidence);
    buffer_release(&self->onsets);
}
