/* cairn serve */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/base/message.h"
#include "server/cli/command.h"
#include "server/cli/station.h"

/* Short, because whoever can read the station's output can use the link. */
#define LINK_LIFE (3600 * CAIRN_SECOND)

typedef enum { OUTPUT_READ_ONCE, OUTPUT_FILE, OUTPUT_JOURNAL } output_kind;

/* systemd names the stream that it has connected to the journal. */
static output_kind standard_output(void) {
    struct stat about;
    if (fstat(STDOUT_FILENO, &about) != 0)
        return OUTPUT_READ_ONCE;
    char identity[64];
    text_format(identity, sizeof identity, "%ju:%ju", (uintmax_t)about.st_dev,
                (uintmax_t)about.st_ino);
    const char *journal = getenv("JOURNAL_STREAM");
    if (journal && strcmp(journal, identity) == 0)
        return OUTPUT_JOURNAL;
    return S_ISREG(about.st_mode) ? OUTPUT_FILE : OUTPUT_READ_ONCE;
}

static void leave_token_in_file(const char *secret, const char *folder) {
    char path[PATH_MAX];
    text_format(path, sizeof path, "%s/admin-token", folder);
    unlink(path);
    const int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file >= 0 && dprintf(file, "%s\n", secret) > 0 && fsync(file) == 0)
        printf("The admin token is in %s: keep it elsewhere, and delete that file\n", path);
    else
        message("cannot write %s: %s; start again with CAIRN_ADMIN_TOKEN set", path,
                strerror(errno));
    if (file >= 0)
        close(file);
}

/* Output that is kept is a log, and no place for a token. */
static void greet(const station *running, const char *folder) {
    const char *url = running->listening.url;
    const output_kind output = standard_output();
    printf("Cairn is listening on %s, with its data in %s\n", url, folder);
    if (output != OUTPUT_JOURNAL)
        printf("Sign in, within the hour: %s/#signin=%s\n", url, running->link_code);
    if (*running->first_token && output == OUTPUT_READ_ONCE)
        printf("Admin token, shown only this once: %s\n", running->first_token);
    else if (*running->first_token)
        leave_token_in_file(running->first_token, folder);
    fflush(stdout);
}

static int run(const arguments *given) {
    station_options options = {.folder = argument(given, "data", DEFAULT_FOLDER),
                               .link_life = LINK_LIFE};
    station running;
    problem error;
    double idle = cairn_seconds(USUAL_SLEEP_AFTER);
    if (!endpoint_parse(argument(given, "listen", DEFAULT_ADDRESS), &options.address, &error) ||
        !argument_number(given, "sleep-after", 0.1, 1e9, &idle, &error))
        return command_misused(given->of, &error);
    options.sleep_after = cairn_time_from_seconds(idle);
    if (!station_start(&running, &options, &error))
        return command_failed(&error);
    greet(&running, options.folder);
    station_await_signal();
    station_stop(&running);
    return EXIT_SUCCESS;
}

const command serve_command = {
    .name = "serve",
    .summary = "Run the station",
    .details = "CAIRN_ADMIN_TOKEN, when set, is accepted as an admin token; otherwise the first\n"
               "start creates one. SIGTERM or Ctrl-C stops it cleanly.",
    .options = {{"listen", "HOST:PORT",
                 "where to listen (default " DEFAULT_ADDRESS "); port 0 is any", false},
                {"data", "DIR", "the data folder, created if need be (default " DEFAULT_FOLDER ")",
                 false},
                {"sleep-after", "SECONDS",
                 "how long an unused session stays in memory (default 300)", false}},
    .run = run};
