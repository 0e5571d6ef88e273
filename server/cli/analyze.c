/* cairn analyze */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/base/message.h"
#include "server/cli/log_file.h"
#include "server/cli/progress.h"
#include "server/cli/scratch.h"
#include "server/mission/importing.h"
#include "server/report/analysis.h"

typedef struct {
    const arguments *given;
    log_options options;
    const char *scratch;
    char session[NAME_SIZE];
    import_tally tally;
    results_folder folder;
    analysis_request work;
} analyst;

/* The log's file name, and as much of it as may name a session. */
static void take_names(analyst *self) {
    const char *path = self->given->operand, *name = path;
    for (const char *next = path; *next; next++)
        if (next[0] == '/' && next[1] && next[1] != '/')
            name = next + 1;
    const span stem = {name, strcspn(name, "./")};
    const bool piped = strcmp(path, "-") == 0;
    if (piped || !text_is_name(stem) || !span_copy(stem, self->session, sizeof self->session))
        text_format(self->session, sizeof self->session, "log");
    self->work.log_name = piped ? "Standard input" : name;
    self->work.who = (address){self->session, "rover"};
}

static json_t *read_description(const char *path, problem *error) {
    FILE *file = log_file_open(path, error);
    if (!file)
        return NULL;
    input *in = input_from_file(file, error);
    buffer text = {0};
    json_t *description =
        in && input_read_all(in, &text, error) ? json_read_object(buffer_span(&text), error) : NULL;
    if (!description)
        problem_prefix(error, "%s", path);
    buffer_release(&text);
    input_close(in);
    fclose(file);
    return description;
}

/* A recording cannot fall silent, and nobody can come to its rescue. */
static bool describe(const analyst *self, bool rover, problem *error) {
    const char *path = argument(self->given, rover ? "rover" : "session", NULL);
    json_t *description = path ? read_description(path, error) : json_object();
    if (!description)
        return path ? false : problem_out_of_memory(error);
    json_object_set_new(description, rover ? "silent_after" : "rescue",
                        rover ? json_integer(0) : json_string("off"));
    const address who = {self->session, rover ? self->work.who.rover : NULL};
    bool created;
    const bool described = mission_describe(self->work.mission, who, description, &created, error);
    json_decref(description);
    return described || (path && problem_prefix(error, "%s", path));
}

static bool copy_log(const char *from, const char *to, problem *error) {
    FILE *source = log_file_open(from, error);
    if (!source)
        return false;
    FILE *copy = fopen(to, "wbe");
    bool copied = copy != NULL;
    char block[BUFSIZ];
    for (size_t count = 1; copied && count > 0;) {
        count = fread(block, 1, sizeof block, source);
        copied = fwrite(block, 1, count, copy) == count && !ferror(source);
    }
    copied = copy && fclose(copy) == 0 && copied;
    if (!copied)
        problem_set(error, PROBLEM_INTERNAL, "cannot keep the input in a temporary file: %s",
                    strerror(errno));
    fclose(source);
    return copied;
}

static bool show_reading(void *context, size_t records, double share, problem *error) {
    (void)error;
    progress_show(context, records, share);
    return true;
}

/* The log is read twice, which a pipe cannot be. */
static bool import_log(analyst *self, problem *error) {
    const char *path = self->given->operand;
    struct stat about;
    const bool piped =
        strcmp(path, "-") == 0 || (stat(path, &about) == 0 && S_ISFIFO(about.st_mode));
    char copy[PATH_MAX];
    text_format(copy, sizeof copy, "%s/input", self->scratch);
    if (piped && !copy_log(path, copy, error))
        return false;
    progress_line progress = progress_start("reading");
    const bool imported =
        mission_import_log(self->work.mission, self->work.who, piped ? copy : path, &self->options,
                           &(log_watcher){show_reading, &progress}, &self->tally, error);
    progress_end(&progress);
    self->work.warnings = self->tally.warnings;
    return imported || (!strstr(error->detail, path) && problem_prefix(error, "%s", path));
}

/* mission_settle alone would show nothing, and gives up after some minutes. */
static bool await_inference(const analyst *self, problem *error) {
    progress_line progress = progress_start("estimating");
    const double total = (double)self->tally.accepted;
    for (bool waiting = true; waiting; clock_sleep(CAIRN_SECOND / 50)) {
        json_t *state = mission_state(self->work.mission, self->work.who, error);
        const double pending = json_number_value(json_object_get(state, "pending"));
        waiting = pending > 0 && json_is_null(json_object_get(state, "failure"));
        json_decref(state);
        progress_show(&progress, (size_t)fmax(total - pending, 0), 1 - pending / total);
    }
    progress_end(&progress);
    return mission_settle(self->work.mission, self->session, error);
}

static void tell_writing(const char *name) {
    message("writing %s", name);
}

static bool analyze_in_scratch(analyst *self, problem *error) {
    analysis_request *work = &self->work;
    work->storage = store_open(self->scratch, error);
    work->mission = work->storage ? mission_open(work->storage, USUAL_SLEEP_AFTER, error) : NULL;
    const bool analyzed = work->mission && describe(self, false, error) &&
                          describe(self, true, error) && import_log(self, error) &&
                          await_inference(self, error) &&
                          results_folder_open(&self->folder, error) && analysis_write(work, error);
    mission_close(work->mission);
    store_close(work->storage);
    return analyzed;
}

static bool analyze(analyst *self, problem *error) {
    take_names(self);
    self->scratch = results_folder_check(&self->folder, error) ? scratch_create(error) : NULL;
    if (!self->scratch)
        return false;
    const bool analyzed = analyze_in_scratch(self, error);
    scratch_remove();
    return analyzed;
}

static int run(const arguments *given) {
    analyst self = {.given = given,
                    .folder.path = argument(given, "out", NULL),
                    .work = {.folder = &self.folder, .tell = tell_writing}};
    problem error;
    if (!log_options_read(given, &self.options, &error))
        return command_misused(given->of, &error);
    const bool analyzed = analyze(&self, &error);
    for (size_t i = 0; i < json_array_size(self.tally.warnings); i++)
        message("warning: %s", json_string_value(json_array_get(self.tally.warnings, i)));
    if (analyzed)
        printf("Analyzed %zu records; see %s/report.html\n", self.tally.accepted, self.folder.path);
    json_decref(self.tally.warnings);
    results_folder_close(&self.folder);
    log_options_release(&self.options);
    return analyzed ? EXIT_SUCCESS : command_failed(&error);
}

const command analyze_command = {
    .name = "analyze",
    .operand = "LOG",
    .summary = "Turn a log into maps, tracks, alerts and a report",
    .details = "LOG is any file that `cairn convert` reads; - is standard input. It needs no\n"
               "station, and gives the results that one would. Start with DIR/report.html.",
    .options = {{"out", "DIR", "a new or empty folder, or an earlier analysis to replace", true},
                {"session", "FILE.json", "the session's description: origin, resolution, fields",
                 false},
                {"rover", "FILE.json", "the rover's description: sensors, noise, start", false},
                LOG_OPTIONS},
    .run = run};
