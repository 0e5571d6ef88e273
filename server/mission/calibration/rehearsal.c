#include "server/mission/calibration/rehearsal.h"

#include "server/base/json.h"
#include "server/mission/estimator.h"

#define PART_SIZE (256 * KIB)

typedef void step_watcher(void *watcher, cairn_time t, const cairn_mobility *detector);

typedef struct {
    int64_t rover;
    cairn_time until;
    buffer frames;
} reading;

static bool read_part(database *db, void *context, problem *error) {
    reading *self = context;
    log_summary still_there;
    return log_read_summary(db, self->rover, &still_there, error) &&
           log_read(db, self->rover, self->until, PART_SIZE, &self->frames, error);
}

static bool run(const rehearsal *self, cairn_time last_t, step_watcher *watch, void *watcher,
                problem *error) {
    const estimator *mobility = estimators[ESTIMATOR_MOBILITY];
    cairn_mobility detector;
    void *const states[ESTIMATOR_COUNT] = {[ESTIMATOR_MOBILITY] = &detector};
    instant now = {0};
    const step_context context = {&now, &self->settings, states};
    reading log = {.rover = self->settings.rover_id, .until = CAIRN_DAWN};
    span rest = {0};
    bool ran = mobility->start(&detector, &self->settings) || problem_out_of_memory(error);
    while (ran && log.until < last_t) {
        if (rest.length == 0) {
            ran = store_read(self->storage, read_part, &log, error);
            rest = buffer_span(&log.frames);
        }
        ran = ran && instant_take(&now, &rest, error) &&
              (mobility->step(&detector, &context) || problem_out_of_memory(error));
        log.until = now.t;
        if (ran)
            watch(watcher, now.t, &detector);
    }
    instant_release(&now);
    buffer_release(&log.frames);
    return ran;
}

typedef struct {
    const cairn_marks *marks;
    cairn_mobility_tallies *tallies;
} tallying;

static void tally_step(void *watcher, cairn_time t, const cairn_mobility *detector) {
    const tallying *self = watcher;
    const cairn_mark *mark = cairn_mark_at(self->marks, t);
    if (mark)
        cairn_mobility_tally_add(self->tallies, mark, t, detector);
}

bool rehearsal_tally(const rehearsal *self, cairn_mobility_tallies *tallies, problem *error) {
    const cairn_marks *marks = &self->marks;
    const cairn_time marked_until = marks->count ? marks->items[marks->count - 1].to : CAIRN_DAWN;
    memset(tallies, 0, sizeof *tallies);
    return run(self, cairn_time_earlier(self->last_t, marked_until), tally_step,
               &(tallying){marks, tallies}, error);
}

typedef struct {
    const cairn_marks *marks;
    cairn_score score;
    cairn_time since; /* CAIRN_NEVER while there is no alarm. */
    json_t *episodes;
    bool failed;
} scoring;

static void end_episode(scoring *self, cairn_time cleared_t) {
    static const char *const verdicts[] = {"hit", "false_alarm", "unmarked"};
    if (self->since == CAIRN_NEVER)
        return;
    const cairn_verdict verdict =
        cairn_score_add(&self->score, self->marks, self->since, cleared_t);
    if (json_array_size(self->episodes) < LISTED_EPISODE_LIMIT)
        self->failed |= json_array_append_new(
                            self->episodes,
                            json_pack("{s:o, s:o, s:s}", "t", json_time(self->since), "cleared_t",
                                      json_time(cleared_t), "verdict", verdicts[verdict])) != 0;
    self->since = CAIRN_NEVER;
}

static void score_step(void *watcher, cairn_time t, const cairn_mobility *detector) {
    scoring *self = watcher;
    if (detector->entrapment_alarm)
        self->since = cairn_time_earlier(self->since, t);
    else
        end_episode(self, t);
}

static json_t *outcome_json(const scoring *self) {
    const cairn_score *score = &self->score;
    return json_pack("{s:I, s:I, s:I, s:I, s:o, s:O}", "hits", (json_int_t)score->hits, "misses",
                     (json_int_t)score->misses, "false_alarms", (json_int_t)score->false_alarms,
                     "unmarked", (json_int_t)score->unmarked, "mean_delay",
                     score->hits ? json_estimate(score->total_delay / (double)score->hits)
                                 : json_null(),
                     "episodes", self->episodes);
}

json_t *rehearsal_score(const rehearsal *self, problem *error) {
    scoring work = {.marks = &self->marks,
                    .score = cairn_score_start(&self->marks),
                    .since = CAIRN_NEVER,
                    .episodes = json_array()};
    json_t *outcome = NULL;
    if (run(self, self->last_t, score_step, &work, error)) {
        end_episode(&work, CAIRN_NEVER);
        outcome = work.failed ? NULL : outcome_json(&work);
        if (!outcome)
            problem_out_of_memory(error);
    }
    json_decref(work.episodes);
    return outcome;
}
