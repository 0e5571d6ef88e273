/* cairn serve */
#include <stdio.h>
#include <stdlib.h>

#include "server/cli/command.h"
#include "server/cli/station.h"

#define DEFAULT_FOLDER "cairn-data"

/* Short, because whoever can read the station's output can use the link. */
#define LINK_LIFE (3600 * CAIRN_SECOND)

static void greet(const station *running, const char *folder) {
    printf("Cairn is listening on %s, with its data in %s\n", running->listening.url, folder);
    printf("Sign in, within the hour: %s/#signin=%s\n", running->listening.url, running->link_code);
    if (*running->first_token)
        printf("Admin token, shown only this once: %s\n", running->first_token);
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
