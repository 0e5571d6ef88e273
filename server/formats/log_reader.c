#include "server/formats/log_reader.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "server/formats/carmen_log.h"
#include "server/formats/csv_log.h"
#include "server/formats/json_log.h"
#include "server/formats/ros/ros_log.h"

/* The first that recognises the start of a log reads it. */
static const struct {
    const char *name;
    const log_format *format;
} formats[] = {
    {"JSON", &json_log_format}, {"CARMEN", &carmen_log_format}, {"CSV", &csv_log_format}};

struct log_reader {
    FILE *file; /* If it is its own. */
    record current;
    log_notes notes;
    ros_log *ros; /* Or else all that follows. */

    double size;
    input *in;
    const char *format_name;
    const log_format *format;
    void *state;
    size_t line;
};

static bool choose_format(log_reader *self, problem *error) {
    const span start = input_window(self->in);
    for (size_t i = 0; i < COUNT_OF(formats) && !self->format; i++)
        if (formats[i].format->recognises(start)) {
            self->format = formats[i].format;
            self->format_name = formats[i].name;
        }
    if (!self->format) {
        span first_line = span_trimmed(start);
        first_line = span_trimmed(span_split(&first_line, '\n'));
        problem_set(error, PROBLEM_MALFORMED,
                    "this is not a ROS log, JSON, a CARMEN log, or CSV with a column \"t\"; it "
                    "starts \"%.*s\"",
                    SPAN_SHOWN(first_line));
        return problem_at_line(error, 1);
    }
    self->state = calloc(1, self->format->state_size);
    return self->state || problem_out_of_memory(error);
}

static void warn_of_unused(log_reader *self, const json_t *choices, const char *warning) {
    if (json_object_size(choices) > 0)
        json_object_set_new(self->notes.warnings, "options", json_string(warning));
}

static bool start_reading(log_reader *self, const log_source *source, problem *error) {
    const log_options *options = &self->notes.options;
    const char *ros_format = self->in ? ros_log_recognises(input_window(self->in), options) : NULL;
    if (self->in && !ros_format) {
        warn_of_unused(self, options->topics, "topics were named, but this is not a ROS log");
        return choose_format(self, error);
    }
    if (!source->file)
        return problem_set(error, PROBLEM_INVALID,
                           "this is a ROS log (%s): send it with `cairn import`, or to /uploads",
                           ros_format);
    warn_of_unused(self, options->columns, "columns were named, but this is not CSV");
    self->in = NULL;
    self->ros = ros_log_open(source, &self->notes, error);
    return self->ros != NULL;
}

static log_reader *open_source(const log_source *source, const log_options *options,
                               problem *error) {
    log_reader *self = calloc(1, sizeof *self);
    if (!self) {
        input_close(source->in);
        problem_out_of_memory(error);
        return NULL;
    }
    self->in = source->in;
    self->size = NAN;
    self->notes =
        (log_notes){.options = *options, .sensors = json_object(), .warnings = json_object()};
    if (((self->notes.sensors && self->notes.warnings) || problem_out_of_memory(error)) &&
        start_reading(self, source, error))
        return self;
    log_reader_close(self);
    return NULL;
}

log_reader *log_reader_open(input *in, problem *error) {
    return in ? open_source(&(log_source){.in = in}, &(log_options){0}, error) : NULL;
}

log_reader *log_reader_open_file(FILE *file, const char *path, const log_options *options,
                                 problem *error) {
    struct stat about = {0};
    const bool is_regular = fstat(fileno(file), &about) == 0 && S_ISREG(about.st_mode);
    log_source source = {.file = file, .path = path, .can_rewind = is_regular && ftello(file) == 0};
    if (!path || !S_ISDIR(about.st_mode)) {
        source.in = input_from_file(file, error);
        if (!source.in)
            return NULL;
    }
    log_reader *self = open_source(&source, options, error);
    if (self && is_regular)
        self->size = (double)about.st_size;
    return self;
}

log_reader *log_reader_open_path(const char *path, const log_options *options, problem *error) {
    FILE *file = fopen(path, "rbe");
    if (!file) {
        problem_set(error, PROBLEM_NOT_FOUND, "%s", strerror(errno));
        return NULL;
    }
    log_reader *self = log_reader_open_file(file, path, options, error);
    if (self)
        self->file = file;
    else
        fclose(file);
    return self;
}

void log_reader_close(log_reader *self) {
    if (!self)
        return;
    if (self->state && self->format->release)
        self->format->release(self->state);
    free(self->state);
    ros_log_close(self->ros);
    json_decref(self->notes.sensors);
    json_decref(self->notes.warnings);
    record_release(&self->current);
    input_close(self->in);
    if (self->file)
        fclose(self->file);
    free(self);
}

bool log_reader_survey(log_reader *self, const log_watcher *watcher, problem *error) {
    return !self->ros || ros_log_survey(self->ros, watcher, error);
}

read_result log_reader_next(log_reader *self, const record **next, problem *error) {
    *next = &self->current;
    record_clear(&self->current);
    if (self->ros)
        return ros_log_next(self->ros, &self->current, error);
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

const char *log_reader_format(const log_reader *self) {
    return self->ros ? ros_log_format(self->ros) : self->format_name;
}

json_t *log_reader_topics(const log_reader *self) {
    return self->ros ? ros_log_topics(self->ros) : json_array();
}

static double share_read(const log_reader *self) {
    return self->ros ? ros_log_share(self->ros) : (double)input_position(self->in) / self->size;
}

bool log_watcher_tell(const log_watcher *watcher, size_t records, const log_reader *reader,
                      problem *error) {
    return !watcher || records % 64 != 0 ||
           watcher->tell(watcher->context, records, share_read(reader), error);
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
