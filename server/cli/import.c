/* cairn import */
#include <errno.h>
#include <stdlib.h>

#include "server/base/message.h"
#include "server/cli/command.h"
#include "server/cli/import_archive.h"
#include "server/cli/log_file.h"
#include "server/formats/zip.h"

typedef struct {
    client *station;
    const char *path, *session, *rover;
    log_options options;
    uplink_tally tally;
} importer;

/* The log is read twice, which a pipe cannot be. Closes `file` if it returns another, or NULL. */
static FILE *made_seekable(FILE *file, problem *error) {
    if (!file || fseek(file, 0, SEEK_SET) == 0)
        return file;
    FILE *copy = tmpfile();
    char block[BUFSIZ];
    for (size_t count = 1; copy && count > 0;) {
        count = fread(block, 1, sizeof block, file);
        fwrite(block, 1, count, copy);
    }
    if (!copy || ferror(file) || ferror(copy) || fseek(copy, 0, SEEK_SET) != 0) {
        problem_set(error, PROBLEM_INTERNAL, "cannot keep the input in a temporary file: %s",
                    strerror(errno));
        if (copy)
            fclose(copy);
        copy = NULL;
    }
    fclose(file);
    return copy;
}

static bool describe_rover(const importer *self, json_t *declared, problem *error) {
    const client_request reading = {
        .method = "GET", .session = self->session, .rover = self->rover};
    json_t *description = client_send(self->station, &reading, error);
    if (!description && error->kind != PROBLEM_NOT_FOUND)
        return false;
    const bool changed = log_describe_rover(&description, declared);
    const bool described =
        !changed || client_describe(self->station, self->session, self->rover, description, error);
    json_decref(description);
    /* A rover's own token may uplink, though it may not describe. */
    if (!described && error->kind == PROBLEM_FORBIDDEN)
        message("warning: the rover was not described: %s", error->detail);
    return described || error->kind == PROBLEM_FORBIDDEN;
}

static bool send_records(void *context, span records, problem *error) {
    importer *self = context;
    return client_uplink(self->station, self->session, self->rover, records, &self->tally, NULL,
                         error);
}

/* The whole log is checked first, so that a bad line leaves nothing half imported. */
static bool import_file(importer *self, FILE *file, problem *error) {
    log_pass checking = {.options = self->options, .doing = "checking", .warns = true};
    log_pass sending = {
        .options = self->options, .doing = "sending", .deliver = send_records, .context = self};
    const bool imported =
        log_file_read(file, self->path, &checking, error) &&
        (checking.records > 0 ||
         problem_set(error, PROBLEM_INVALID, "there is nothing to import")) &&
        describe_rover(self, checking.sensors, error) &&
        (fseek(file, 0, SEEK_SET) == 0 ||
         problem_set(error, PROBLEM_INTERNAL, "%s: %s", self->path, strerror(errno))) &&
        log_file_read(file, self->path, &sending, error);
    json_decref(checking.sensors);
    json_decref(sending.sensors);
    if (!imported && self->tally.accepted > 0)
        message("%zu records were stored; importing again adds only the rest",
                self->tally.accepted);
    return imported;
}

static bool names_rover(const arguments *given, problem *error) {
    return argument_flag(given, "rover")
               ? argument_is_name(given, "rover", error)
               : problem_set(error, PROBLEM_INVALID, "--rover is required");
}

static int run_for_archive(const arguments *given) {
    problem error;
    if (!argument_is_name(given, "session", &error))
        return command_misused(given->of, &error);
    const char *session = argument(given, "session", NULL);
    client *station = command_connect(given, &error);
    size_t records = 0;
    const bool imported =
        station && import_archive(station, given->operand, session, &records, &error);
    client_close(station);
    if (!imported)
        return command_failed(&error);
    printf("Imported %zu records into %s\n", records, session);
    return EXIT_SUCCESS;
}

static int run_for_log(const arguments *given) {
    problem error;
    log_options options;
    if (!argument_is_name(given, "session", &error) || !names_rover(given, &error) ||
        !log_options_read(given, &options, &error))
        return command_misused(given->of, &error);
    importer self = {.station = command_connect(given, &error),
                     .path = given->operand,
                     .session = argument(given, "session", NULL),
                     .rover = argument(given, "rover", NULL),
                     .options = options};
    FILE *file = self.station ? made_seekable(log_file_open(self.path, &error), &error) : NULL;
    const bool imported = file && import_file(&self, file, &error);
    if (file)
        fclose(file);
    client_close(self.station);
    log_options_release(&options);
    if (!imported)
        return command_failed(&error);
    printf("Imported %zu records into %s/%s (%zu duplicates)\n", self.tally.accepted, self.session,
           self.rover, self.tally.duplicates);
    return EXIT_SUCCESS;
}

static int run(const arguments *given) {
    problem error;
    if (!zip_is_file(given->operand))
        return run_for_log(given);
    if (!argument_flag(given, "rover"))
        return run_for_archive(given);
    problem_set(&error, PROBLEM_INVALID,
                "a session's archive takes no --rover, and a zipped log must be unpacked first");
    return command_misused(given->of, &error);
}

const command import_command = {
    .name = "import",
    .operand = "FILE",
    .summary = "Send a log, or a session's archive, to a station",
    .details = LOG_DETAILS
    "FILE may also be a session's archive, which needs a new session and no --rover.\n"
    "The token comes from CAIRN_TOKEN. Importing a log again changes nothing.",
    .options = {{"session", "NAME", "the session, created if need be", true},
                {"rover", "NAME", "the rover, created if need be", false},
                LOG_OPTIONS,
                URL_OPTION},
    .run = run};
