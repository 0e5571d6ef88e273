/* cairn inspect */
#include <stdlib.h>

#include "server/base/json.h"
#include "server/cli/log_file.h"
#include "server/cli/progress.h"
#include "server/formats/log_inspection.h"

static const char *text_of(const json_t *object, const char *name) {
    return json_string_value(json_object_get(object, name));
}

static int widest(int width, const char *text) {
    return (int)strlen(text) > width ? (int)strlen(text) : width;
}

static void write_summary(buffer *out, const json_t *contents) {
    const json_t *first = json_object_get(contents, "first_t"),
                 *last = json_object_get(contents, "last_t");
    buffer_printf(out, "Format   %s\nRecords  %lld\n", text_of(contents, "format"),
                  json_integer_value(json_object_get(contents, "records")));
    if (!json_is_number(first))
        return;
    buffer_print(out, "Time     ");
    json_write(out, first);
    buffer_print(out, " to ");
    json_write(out, last);
    buffer_printf(out, " (%.1f s)\n", json_number_value(last) - json_number_value(first));
}

static void write_use(buffer *out, const json_t *topic) {
    const json_t *gives = json_object_get(topic, "gives");
    const bool is_used = json_array_size(gives) > 0;
    const json_t *members = is_used ? gives : json_object_get(topic, "could_give");
    for (size_t i = 0; i < json_array_size(members); i++) {
        const char *lead = is_used ? "  " : "  nothing; could give ";
        buffer_printf(out, "%s%s", i > 0 ? ", " : lead,
                      json_string_value(json_array_get(members, i)));
    }
    buffer_put(out, '\n');
}

static void write_topics(buffer *out, const json_t *topics) {
    int name_width = widest(0, "Topic"), type_width = widest(0, "Type");
    for (size_t i = 0; i < json_array_size(topics); i++) {
        name_width = widest(name_width, text_of(json_array_get(topics, i), "name"));
        type_width = widest(type_width, text_of(json_array_get(topics, i), "type"));
    }
    if (json_array_size(topics) > 0)
        buffer_printf(out, "\n%-*s  %-*s  Messages  Gives\n", name_width, "Topic", type_width,
                      "Type");
    for (size_t i = 0; i < json_array_size(topics); i++) {
        const json_t *topic = json_array_get(topics, i);
        buffer_printf(out, "%-*s  %-*s  %8lld", name_width, text_of(topic, "name"), type_width,
                      text_of(topic, "type"),
                      json_integer_value(json_object_get(topic, "messages")));
        write_use(out, topic);
    }
}

/* A row for each member of `rows`, with its value as JSON. */
static void write_pairs(buffer *out, const char *left, const char *right, json_t *rows) {
    int width = widest(0, left);
    const char *name;
    json_t *value;
    json_object_foreach(rows, name, value) {
        width = widest(width, name);
    }
    if (json_object_size(rows) > 0)
        buffer_printf(out, "\n%-*s  %s\n", width, left, right);
    json_object_foreach(rows, name, value) {
        char shown[2 * NAME_SIZE];
        text_format(shown, sizeof shown, "%s", name);
        text_make_printable(shown);
        buffer_printf(out, "%-*s  ", width, shown);
        json_write(out, value);
        buffer_put(out, '\n');
    }
}

static void write_table(buffer *out, const json_t *contents) {
    const json_t *warnings = json_object_get(contents, "warnings");
    const char *hindrance = text_of(contents, "problem");
    write_summary(out, contents);
    write_topics(out, json_object_get(contents, "topics"));
    write_pairs(out, "Member", "Records", json_object_get(contents, "members"));
    write_pairs(out, "Sensor", "Description", json_object_get(contents, "sensors"));
    if (hindrance || json_array_size(warnings) > 0)
        buffer_put(out, '\n');
    for (size_t i = 0; i < json_array_size(warnings); i++)
        buffer_printf(out, "Warning: %s\n", json_string_value(json_array_get(warnings, i)));
    if (hindrance)
        buffer_printf(out, "It cannot be converted as it is: %s\n", hindrance);
}

static json_t *inspect(const char *path, const log_options *options, problem *error) {
    FILE *file = log_file_open(path, error);
    if (!file)
        return NULL;
    progress_line progress = progress_start("reading");
    const log_watcher watcher = progress_watcher(&progress);
    log_reader *reader = log_file_reader(file, path, options, error);
    json_t *contents = reader ? log_inspect_reader(reader, &watcher, error) : NULL;
    progress_end(&progress);
    log_reader_close(reader);
    fclose(file);
    return contents;
}

static int run(const arguments *given) {
    problem error;
    log_options options;
    if (!log_options_read(given, &options, &error))
        return command_misused(given->of, &error);
    json_t *contents = inspect(given->operand, &options, &error);
    log_options_release(&options);
    if (!contents)
        return command_failed(&error);
    buffer text = {0};
    if (argument_flag(given, "json")) {
        json_write(&text, contents);
        buffer_put(&text, '\n');
    } else {
        write_table(&text, contents);
    }
    const bool printed = command_print(&text, &error);
    buffer_release(&text);
    json_decref(contents);
    return printed ? EXIT_SUCCESS : command_failed(&error);
}

const command inspect_command = {
    .name = "inspect",
    .operand = "FILE",
    .summary = "List what a log holds, and what of it would be used",
    .details = LOG_DETAILS "It needs no station.",
    .options = {LOG_OPTIONS, {"json", NULL, "print JSON instead of tables", false}},
    .run = run};
