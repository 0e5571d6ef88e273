#include "server/cli/log_file.h"

#include <errno.h>
#include <sys/stat.h>

#include "server/base/message.h"
#include "server/cli/progress.h"
#include "server/formats/record_writer.h"

#define DELIVERY_SIZE MIB

static bool add_choice(json_t *choices, const char *option, const char *text, problem *error) {
    span choice = span_of(text);
    char member[2 * NAME_SIZE];
    if (!text_is_utf8(choice) ||
        !span_copy(span_trimmed(span_split(&choice, '=')), member, sizeof member) || !*member ||
        choice.length == 0)
        return problem_set(error, PROBLEM_INVALID,
                           "--%s takes a member, '=' and a %s, not \"%.*s\"", option, option,
                           SPAN_SHOWN(span_of(text)));
    if (json_object_get(choices, member))
        return problem_set(error, PROBLEM_INVALID, "--%s names %s twice", option, member);
    return json_object_set_new(choices, member, json_stringn(choice.start, choice.length)) == 0 ||
           problem_out_of_memory(error);
}

static bool read_choices(const arguments *given, const char *option, const json_t **out,
                         problem *error) {
    json_t *choices = NULL;
    bool read = true;
    for (size_t i = 0; read && i < BUFFER_COUNT(const char *, &given->repeats); i++) {
        if (strcmp(BUFFER_ITEMS(const char *, &given->repeated)[i], option) != 0)
            continue;
        choices = choices ? choices : json_object();
        read = add_choice(choices, option, BUFFER_ITEMS(const char *, &given->repeats)[i], error);
    }
    *out = choices;
    return read;
}

bool log_options_read(const arguments *given, log_options *options, problem *error) {
    *options = (log_options){0};
    if (read_choices(given, "topic", &options->topics, error) &&
        read_choices(given, "column", &options->columns, error))
        return true;
    log_options_release(options);
    return false;
}

void log_options_release(log_options *options) {
    json_decref((json_t *)options->topics);
    json_decref((json_t *)options->columns);
    *options = (log_options){0};
}

FILE *log_file_open(const char *path, problem *error) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (!file)
        problem_set(error, PROBLEM_NOT_FOUND, "%s: %s", path, strerror(errno));
    return file;
}

log_reader *log_file_reader(FILE *file, const char *path, const log_options *options,
                            problem *error) {
    /* A pipe may have been copied to a file, which is then not the one at its path. */
    struct stat named, opened;
    const bool is_at_path = stat(path, &named) == 0 && fstat(fileno(file), &opened) == 0 &&
                            named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
    log_reader *reader = log_reader_open_file(file, is_at_path ? path : NULL, options, error);
    if (!reader)
        problem_prefix(error, "%s", path);
    return reader;
}

static bool deliver(const log_pass *pass, buffer *text, problem *error) {
    const bool delivered =
        buffer_ok(text, error) &&
        (text->size == 0 || pass->deliver(pass->context, buffer_span(text), error));
    text->size = 0;
    return delivered;
}

/* False if delivery failed. How the reading ended is left in `result` and `ending`. */
static bool read_records(log_reader *reader, log_pass *pass, read_result *result, problem *ending,
                         problem *error) {
    progress_line progress = progress_start(pass->doing);
    const log_watcher watcher = progress_watcher(&progress);
    buffer text = {0};
    const record *next;
    bool delivered = true;
    const bool surveyed = log_reader_survey(reader, &watcher, ending);
    while (surveyed && delivered &&
           (*result = log_reader_next(reader, &next, ending)) == READ_RECORD) {
        pass->records++;
        if (pass->deliver)
            record_write_json(&text, next);
        if (text.size >= DELIVERY_SIZE)
            delivered = deliver(pass, &text, error);
        log_watcher_tell(&watcher, pass->records, reader, ending);
    }
    delivered = delivered && (!pass->deliver || deliver(pass, &text, error));
    progress_end(&progress);
    buffer_release(&text);
    return delivered;
}

static void warn(const char *path, const log_pass *pass, const log_notes *notes,
                 const problem *cut) {
    const char *key;
    json_t *warning;
    json_object_foreach(notes->warnings, key, warning) {
        message("warning: %s: %s", path, json_string_value(warning));
    }
    if (cut)
        message("warning: %s: %s; the %zu records before it are kept", path, cut->detail,
                pass->records);
    else if (pass->records == 0)
        message("warning: %s holds no records", path);
}

bool log_file_read(FILE *file, const char *path, log_pass *pass, problem *error) {
    log_reader *reader = log_file_reader(file, path, &pass->options, error);
    if (!reader)
        return false;
    read_result result = READ_FAILED;
    problem ending;
    bool read = read_records(reader, pass, &result, &ending, error);
    /* Cut off before its first record, it is more likely broken than short. */
    if (read && (result == READ_FAILED || (result == READ_CUT_OFF && pass->records == 0))) {
        *error = ending;
        read = problem_prefix(error, "%s", path);
    }
    if (read && pass->warns)
        warn(path, pass, log_reader_notes(reader), result == READ_CUT_OFF ? &ending : NULL);
    pass->sensors = json_incref(log_reader_notes(reader)->sensors);
    log_reader_close(reader);
    return read;
}
