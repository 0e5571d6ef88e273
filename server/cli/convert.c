/* cairn convert */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/cli/command.h"
#include "server/cli/log_file.h"

static bool print_records(void *context, span records, problem *error) {
    (void)context;
    return (fwrite(records.start, 1, records.length, stdout) == records.length &&
            fflush(stdout) == 0) ||
           problem_set(error, PROBLEM_INTERNAL, "cannot write the output: %s", strerror(errno));
}

static int run(const arguments *given) {
    problem error;
    /* On a terminal the records themselves show progress. */
    log_pass pass = {.doing = isatty(STDOUT_FILENO) ? NULL : "converting",
                     .warns = true,
                     .deliver = print_records};
    if (!log_options_read(given, &pass.options, &error))
        return command_misused(given->of, &error);
    FILE *file = log_file_open(given->operand, &error);
    const bool converted = file && log_file_read(file, given->operand, &pass, &error);
    json_decref(pass.sensors);
    log_options_release(&pass.options);
    if (file)
        fclose(file);
    return converted ? EXIT_SUCCESS : command_failed(&error);
}

const command convert_command = {
    .name = "convert",
    .operand = "FILE",
    .summary = "Print a log as NDJSON records",
    .details =
        LOG_DETAILS "It needs no station. A log that is cut off gives what it has, with a warning.",
    .options = {LOG_OPTIONS},
    .run = run};
