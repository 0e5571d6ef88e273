#include "server/formats/log_reader.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "server/formats/carmen_log.h"
#include "server/formats/csv_log.h"
#include "server/formats/json_log.h"

/* The first that recognises the start of a log reads it. */
static const log_format *const formats[] = {&json_log_format, &carmen_log_format, &csv_log_format,
                                            NULL};

struct log_reader {
    FILE *file; /* If it is its own. */
    double size;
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
    self->notes.sensors = json_object();
    self->notes.warnings = json_object();
    return (self->state && self->notes.sensors && self->notes.warnings) ||
           problem_out_of_memory(error);
}

static log_reader *open_input(input *in, const log_options *options, problem *error) {
    if (!in)
        return NULL;
    log_reader *self = calloc(1, sizeof *self);
    if (!self) {
        input_close(in);
        problem_out_of_memory(error);
        return NULL;
    }
    self->in = in;
    self->size = NAN;
    self->notes.options = *options;
    if (choose_format(self, error))
        return self;
    log_reader_close(self);
    return NULL;
}

log_reader *log_reader_open(input *in, problem *error) {
    return open_input(in, &(log_options){0}, error);
}

log_reader *log_reader_open_file(FILE *file, const log_options *options, problem *error) {
    return open_input(input_from_file(file, error), options, error);
}

log_reader *log_reader_open_path(const char *path, const log_options *options, problem *error) {
    FILE *file = fopen(path, "rbe");
    if (!file) {
        problem_set(error, PROBLEM_NOT_FOUND, "%s", strerror(errno));
        return NULL;
    }
    log_reader *self = log_reader_open_file(file, options, error);
    if (!self) {
        fclose(file);
        return NULL;
    }
    struct stat about;
    self->file = file;
    if (fstat(fileno(file), &about) == 0 && S_ISREG(about.st_mode))
        self->size = (double)about.st_size;
    return self;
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
    if (self->file)
        fclose(self->file);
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

bool log_watcher_tell(const log_watcher *watcher, size_t records, const log_reader *reader,
                      problem *error) {
    return !watcher || records % 64 != 0 ||
           watcher->tell(watcher->context, records,
                         (double)input_position(reader->in) / reader->size, error);
}

/* A new rover is a recording, so its end is no cause for an alert. */
bool log_describe_rover(json_t **description, json_t *sensors) {
    const bool is_new = !*description;
    if (is_new)
        *description = json_pack("{s:i}", "silent_after", 0);
    if (!json_is_object(json_object_get(*description, "sensors")))
        json_object_set_new(*description, "sensors", json_object());
    json_t *described = json_object_get(*description, "sensors");
    const size_t before = json_object_size(described);
    json_object_update_missing(described, sensors);
    return is_new || json_object_size(described) > before;
}
