#include "server/formats/carmen_log.h"

#include <math.h>

#include "core/base/geometry.h"
#include "server/base/decimal.h"

#define SENSOR_NAME "laser"

/* Beyond any indoor echo. What a log writes for no echo becomes "inf", whatever this is. */
#define SENSOR_MAX 50.0

/* Keeps the file's order where its times stand still or step back. */
#define NUDGE (CAIRN_SECOND / 1000)

typedef struct {
    bool started;
    cairn_time last_t;
    bool after_scan;
    double scan_odometry[3];
    size_t nudged, skipped;
} carmen_log;

static span take_word(span *rest) {
    *rest = span_trimmed(*rest);
    size_t length = 0;
    while (length < rest->length && rest->start[length] != ' ' && rest->start[length] != '\t')
        length++;
    *rest = (span){rest->start + length, rest->length - length};
    return (span){rest->start - length, length};
}

static bool recognises(span start) {
    static const char *const messages[] = {"PARAM",       "ODOM",      "FLASER",  "RLASER",
                                           "ROBOTLASER1", "RAWLASER1", "TRUEPOS", "SYNC",
                                           "SONAR",       NULL};
    const char line_end = input_line_end_of(start);
    while (start.length > 0) {
        span line = span_split(&start, line_end);
        char word[16];
        span_copy(take_word(&line), word, sizeof word);
        if (text_choice(messages, word) >= 0 && line.length > 0)
            return true;
    }
    return false;
}

static bool take_number(span *rest, const char *what, decimal *number, problem *error) {
    const span word = take_word(rest);
    if (decimal_parse(word, number))
        return true;
    if (word.length == 0)
        return problem_set(error, PROBLEM_MALFORMED, "the message ends before its %s", what);
    return problem_set(error, PROBLEM_MALFORMED, "the %s must be a number, not \"%.*s\"", what,
                       SPAN_SHOWN(word));
}

static bool take_pose(span *rest, record_slot first, record *out, problem *error) {
    for (unsigned i = 0; i < 3; i++) {
        decimal number;
        if (!take_number(rest, "pose", &number, error))
            return false;
        record_set(out, first + i, number.value);
    }
    return true;
}

/* Every message ends with its time, a host name and the logger's time. */
static bool take_time(span *rest, record *out, problem *error) {
    decimal number, logger_time;
    if (!take_number(rest, "time", &number, error))
        return false;
    take_word(rest);
    if (!take_number(rest, "logger time", &logger_time, error))
        return false;
    if (span_trimmed(*rest).length > 0)
        return problem_set(
            error, PROBLEM_MALFORMED,
            "the message goes on after its logger time; check its beam count and line end");
    if (!decimal_to_time(&number, &out->t))
        out->t = CAIRN_DAWN;
    return true;
}

/* No field says "no echo": each scanner model writes its own largest reading. */
static bool is_no_echo(double range) {
    return range >= SENSOR_MAX || fabs(range - 32.765) < 0.01;
}

/* FLASER has no angles. Its beams span half a turn, with or without the last one. */
static double beam_step(size_t beams) {
    return beams < 2 ? 0 : CAIRN_PI / (double)(beams - beams % 2);
}

static bool read_scan(span rest, record *out, problem *error) {
    decimal number;
    if (!take_number(&rest, "beam count", &number, error))
        return false;
    if (!(number.value >= 0 && number.value <= ENTRY_NUMBER_LIMIT))
        return problem_set(error, PROBLEM_INVALID, "the beam count must be 0 to %d",
                           ENTRY_NUMBER_LIMIT);
    const size_t beams = (size_t)number.value;
    if (!record_add_entry(out, MEMBER_SCANS, span_of(SENSOR_NAME), error))
        return false;
    record_add_number(out, -CAIRN_PI / 2);
    record_add_number(out, beam_step(beams));
    for (size_t i = 0; i < beams; i++) {
        if (!take_number(&rest, "range", &number, error))
            return false;
        record_add_number(out, is_no_echo(number.value) ? INFINITY : number.value);
    }
    return take_pose(&rest, POSE_X, out, error) && take_pose(&rest, ODOMETRY_X, out, error) &&
           take_time(&rest, out, error);
}

static bool read_odometry(span rest, record *out, problem *error) {
    if (!take_pose(&rest, ODOMETRY_X, out, error))
        return false;
    for (int i = 0; i < 3; i++) {
        decimal unused; /* Speeds, which corrected logs set to 0. */
        if (!take_number(&rest, "speed", &unused, error))
            return false;
    }
    return take_time(&rest, out, error);
}

/* Corrected logs follow each scan with an ODOM line that repeats its pose under a stray time. */
static bool repeats_scan(carmen_log *self, const record *next) {
    bool repeats = self->after_scan && !record_has(next, MEMBER_SCANS);
    for (int i = 0; i < 3; i++) {
        repeats = repeats && self->scan_odometry[i] == next->number[ODOMETRY_X + i];
        self->scan_odometry[i] = next->number[ODOMETRY_X + i];
    }
    self->after_scan = record_has(next, MEMBER_SCANS);
    return repeats;
}

static void keep_order(carmen_log *self, record *next, log_notes *notes) {
    if (!self->started && next->t == CAIRN_DAWN)
        next->t = 0;
    if (self->started && next->t <= self->last_t) {
        next->t = self->last_t + NUDGE;
        json_object_set_new(notes->warnings, "times",
                            json_sprintf("%zu times did not increase; each was set 1 ms after the "
                                         "one before, to keep the log's order",
                                         ++self->nudged));
    }
    self->started = true;
    self->last_t = next->t;
}

static void note_message(carmen_log *self, span kind, log_notes *notes) {
    if (span_is(kind, "FLASER") && json_object_size(notes->sensors) == 0)
        json_object_set_new(notes->sensors, SENSOR_NAME,
                            json_pack("{s:s, s:f}", "kind", "scanner", "max", SENSOR_MAX));
    if (span_is(kind, "RLASER") || span_is(kind, "SONAR") || span_starts_with(kind, "ROBOTLASER") ||
        span_starts_with(kind, "RAWLASER"))
        json_object_set_new(
            notes->warnings, "skipped",
            json_sprintf("%zu sensor lines were left out: only FLASER and ODOM are read",
                         ++self->skipped));
}

/* Consumes a line, which holds until the input is next lengthened. */
static bool take_line(input *in, span *text, bool *complete, problem *error) {
    for (;;) {
        span window = input_window(in);
        const size_t available = window.length;
        *text = span_split(&window, input_line_end(in));
        *complete = text->length < available;
        if (*complete || input_ended(in)) {
            input_consume(in, available - window.length);
            return true;
        }
        if (!input_more(in, error))
            return false;
    }
}

static read_result next(void *state, input *in, record *out, size_t *line, log_notes *notes,
                        problem *error) {
    carmen_log *self = state;
    for (bool complete = true; complete; record_clear(out)) {
        span text;
        *line = input_line(in, 0);
        if (!take_line(in, &text, &complete, error))
            return READ_FAILED;
        const span kind = take_word(&text);
        note_message(self, kind, notes);
        if (!span_is(kind, "FLASER") && !span_is(kind, "ODOM"))
            continue;
        if (!(span_is(kind, "FLASER") ? read_scan(text, out, error)
                                      : read_odometry(text, out, error)))
            return complete ? READ_FAILED : READ_CUT_OFF;
        if (!repeats_scan(self, out)) {
            keep_order(self, out, notes);
            return READ_RECORD;
        }
    }
    return READ_END;
}

const log_format carmen_log_format = {recognises, sizeof(carmen_log), next, NULL};
