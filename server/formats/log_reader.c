#include "server/formats/log_reader.h"

#include <stdlib.h>

#include "server/formats/carmen_log.h"
#include "server/formats/csv_log.h"
#include "server/formats/json_log.h"

/* The first that recognises the start of a log reads it. */
static const log_format *const formats[] = {&json_log_format, &carmen_log_format, &csv_log_format,
                                            NULL};

struct log_reader {
    input *in;
    const log_format *format;
    void *state;
    record current;
    size_t line;
    log_notes notes;
};

static bool choose_format(log_reader *self, problem *error) {
    const span start = input_window(self->in);
    for (size_t i = 0; formats[i] && !self->format; i++)
        if (formats[i]->recognises(start))
            self->format = formats[i];
    if (!self->format) {
        span first_line = span_trimmed(start);
        first_line = span_trimmed(span_split(&first_line, '\n'));
        problem_set(
            error, PROBLEM_MALFORMED,
            "this is not JSON, a CARMEN log, or CSV with a column \"t\"; it starts \"%.*s\"",
            SPAN_SHOWN(first_line));
        return problem_at_line(error, 1);
    }
    self->state = calloc(1, self->format->state_size);
    self->notes = (log_notes){json_object(), json_object()};
    return (self->state && self->notes.sensors && self->notes.warnings) ||
           problem_out_of_memory(error);
}

log_reader *log_reader_open(input *in, problem *error) {
    if (!in)
        return NULL;
    log_reader *self = calloc(1, sizeof *self);
    if (!self) {
        input_close(in);
        problem_out_of_memory(error);
        return NULL;
    }
    self->in = in;
    if (choose_format(self, error))
        return self;
    log_reader_close(self);
    return NULL;
}

void log_reader_close(log_reader *self) {
    if (!self)
        return;
    if (self->state && self->format->release)
        self->format->release(self->state);
    free(self->state);
    json_decref(self->notes.sensors);
    json_decref(self->notes.warnings);
    record_release(&self->current);
    input_close(self->in);
    free(self);
}

read_result log_reader_next(log_reader *self, const record **next, problem *error) {
    *next = &self->current;
    record_clear(&self->current);
    read_result result =
        self->format->next(self->state, self->in, &self->current, &self->line, &self->notes, error);
    if (result == READ_RECORD && !record_finish(&self->current, error))
        result = READ_FAILED;
    if (result == READ_END && input_cut_off(self->in)) {
        problem_set(error, PROBLEM_MALFORMED, "the data is cut off before its end");
        result = READ_CUT_OFF;
    }
    if (result == READ_RECORD || result == READ_END)
        return result;
    const bool in_the_text = error->kind == PROBLEM_MALFORMED || error->kind == PROBLEM_INVALID;
    if (in_the_text && error->line == 0)
        problem_at_line(error, self->line);
    return result;
}

size_t log_reader_line(const log_reader *self) {
    return self->line;
}

const log_notes *log_reader_notes(const log_reader *self) {
    return &self->notes;
}

const input *log_reader_input(const log_reader *self) {
    return self->in;
}
