#include "server/formats/carmen_log.h"

#include "server/base/decimal.h"
#include "server/formats/carmen_rig.h"

/* Keeps the file's order where its times stand still or step back. */
#define NUDGE (CAIRN_SECOND / 1000)

/* How much of a log's start is searched for the forms that its scans take. */
#define SURVEY_SIZE MIB

typedef struct {
    carmen_kind form; /* The fullest so far. Lines in any other repeat its scans. */
    carmen_kind last_form;
    cairn_time last_stamp;
} scan_stream;

typedef struct {
    bool surveyed, started;
    cairn_time last_t;
    bool after_scan;
    cairn_pose scan_odometry;
    bool has_receiver;
    int receiver;
    size_t nudged, repeated;
    scan_stream streams[CARMEN_SCANNERS];
    carmen_rig rig;
    carmen_message message;
} carmen_log;

/* A table may have a column SONAR, but no number after it in its header. */
static bool is_message(span line) {
    carmen_message message;
    decimal number;
    if (span_starts_with(line, "# CARMEN Logfile") || span_starts_with(line, "SYNC "))
        return true;
    carmen_message_begin(&message, &line);
    if (message.kind == CARMEN_PARAM)
        return span_starts_with(line, " ");
    return message.kind != CARMEN_OTHER && decimal_parse(carmen_take_word(&line), &number);
}

static bool recognises(span start) {
    const char line_end = input_line_end_of(start);
    while (start.length > 0)
        if (is_message(span_split(&start, line_end)))
            return true;
    return false;
}

static void note_form(carmen_log *self) {
    scan_stream *stream = &self->streams[self->message.scanner];
    if (self->message.kind >= CARMEN_RAW_SCAN && self->message.kind > stream->form)
        stream->form = self->message.kind;
}

/* A logger may write each scan in all three forms, and writes the barest first. */
static bool survey(carmen_log *self, input *in, problem *error) {
    self->surveyed = true;
    carmen_rig_start(&self->rig);
    while (!input_ended(in) && input_window(in).length < SURVEY_SIZE)
        if (!input_more(in, error))
            return false;
    for (span rest = input_window(in); rest.length > 0;) {
        span line = span_split(&rest, input_line_end(in));
        carmen_message_begin(&self->message, &line);
        /* A last line with no end may be cut off. */
        if (rest.length > 0 || rest.start[-1] == input_line_end(in))
            note_form(self);
    }
    return true;
}

static bool repeats_in_another_form(carmen_log *self, cairn_time stamp, log_notes *notes) {
    const carmen_kind form = self->message.kind;
    scan_stream *stream = &self->streams[self->message.scanner];
    const bool same_scan = stream->last_form != CARMEN_OTHER && stream->last_form != form &&
                           stream->last_stamp == stamp;
    note_form(self);
    if (form == stream->form && !same_scan) {
        *stream = (scan_stream){form, form, stamp};
        return false;
    }
    json_object_set_new(notes->warnings, "repeated",
                        json_sprintf("%zu scan lines were left out, since the log has their "
                                     "scanner's readings in another form too",
                                     ++self->repeated));
    return true;
}

/* Corrected logs follow each scan with an ODOM line that repeats its pose under a stray time. */
static bool repeats_scan_odometry(carmen_log *self) {
    const cairn_pose now = self->message.odometry, before = self->scan_odometry;
    const bool repeats = self->after_scan && self->message.kind == CARMEN_ODOM &&
                         now.x == before.x && now.y == before.y && now.theta == before.theta;
    self->after_scan = self->message.has_poses;
    self->scan_odometry = now;
    return repeats;
}

/* Two antennas would make the track jump between them. */
static bool is_other_receiver(carmen_log *self, log_notes *notes) {
    if (!self->has_receiver)
        self->receiver = self->message.receiver;
    self->has_receiver = true;
    if (self->receiver == self->message.receiver)
        return false;
    json_object_set_new(notes->warnings, "receivers",
                        json_sprintf("only the fixes of receiver %d are read", self->receiver));
    return true;
}

static bool is_left_out(carmen_log *self, const record *next, log_notes *notes) {
    const carmen_kind kind = self->message.kind;
    return next->members == 0 || (kind == CARMEN_GGA && is_other_receiver(self, notes)) ||
           (kind >= CARMEN_RAW_SCAN && repeats_in_another_form(self, next->t, notes)) ||
           repeats_scan_odometry(self);
}

/* Scans' poses are in a frame of their own, so beside them the true pose is only kept as values. */
static bool add_pose(const carmen_log *self, record *out, problem *error) {
    static const char *const names[] = {"true_x", "true_y", "true_theta"};
    const carmen_message *message = &self->message;
    const bool is_true = message->kind == CARMEN_TRUEPOS;
    if (!is_true && !(message->has_poses && message->scanner == CARMEN_FRONT))
        return true;
    const double parts[] = {message->pose.x, message->pose.y, message->pose.theta};
    for (unsigned i = 0; i < COUNT_OF(parts); i++) {
        if (!is_true || self->streams[CARMEN_FRONT].form < CARMEN_OLD_SCAN)
            record_set(out, POSE_X + i, parts[i]);
        else if (record_add_entry(out, MEMBER_VALUES, span_of(names[i]), error))
            record_add_number(out, parts[i]);
        else
            return false;
    }
    return true;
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
    carmen_message *message = &self->message;
    if (!self->surveyed && !survey(self, in, error))
        return READ_FAILED;
    for (bool complete = true; complete; record_clear(out)) {
        span text;
        *line = input_line(in, 0);
        if (!take_line(in, &text, &complete, error))
            return READ_FAILED;
        carmen_message_begin(message, &text);
        if (message->kind == CARMEN_PARAM)
            carmen_rig_read_parameter(&self->rig, text);
        if (message->kind <= CARMEN_PARAM)
            continue;
        message->fov = self->rig.scanners[message->scanner].fov;
        if (!carmen_message_read(message, text, out, error))
            return complete ? READ_FAILED : READ_CUT_OFF;
        if (is_left_out(self, out, notes))
            continue;
        carmen_rig_note(&self->rig, message, notes);
        keep_order(self, out, notes);
        return add_pose(self, out, error) ? READ_RECORD : READ_FAILED;
    }
    return READ_END;
}

const log_format carmen_log_format = {recognises, sizeof(carmen_log), next, NULL};
