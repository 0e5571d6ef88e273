/* cairn demo */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/embedded.h"
#include "server/base/folder.h"
#include "server/base/message.h"
#include "server/cli/command.h"
#include "server/cli/station.h"
#include "server/simulator/fleet.h"

#define NETWORK "rover-health"
#define WATCHED_ROVER "ak1"

/* The fleets' records would fill a scratch disk in the end. */
#define FLEET_HOURS 4

/* A session, played from the scenario of its name. */
typedef struct {
    const char *name;
    int history; /* Seconds that have already passed when it opens. */
} billing;

/* The link opens the first. */
static const billing sessions[] = {
    {"demo", 0}, {"yard", 0}, {"corridor", 75}, {"carpark", 0}, {"magnetic", 60}};

typedef struct {
    scenario *world;
    client *uplink;
    fleet_run run;
    pthread_t driver;
    bool driving;
} show;

typedef struct {
    show shows[COUNT_OF(sessions)];
    char token[SECRET_SIZE];
} demo;

static void *drive(void *context) {
    show *self = context;
    problem error;
    if (!fleet_drive(self->world, self->uplink, &self->run, &error))
        message("the simulated fleet has stopped: %s", error.detail);
    else if (!self->run.stop)
        message("the simulated fleet has finished its %d hours", FLEET_HOURS);
    return NULL;
}

static bool attach_network(mission *running, problem *error) {
    const address who = {sessions[0].name, WATCHED_ROVER};
    const span file = embedded_text(embedded_find(embedded_documents, NETWORK ".bif"));
    bool created;
    json_t *description = mission_put_network(running, NETWORK, file, &created, error)
                              ? mission_show(running, who, error)
                              : NULL;
    if (!description)
        return false;
    json_object_set_new(description, "network", json_pack("{s:s}", "name", NETWORK));
    const bool attached = mission_describe(running, who, description, &created, error);
    json_decref(description);
    return attached;
}

static bool set_stage(show *self, billing session, const char *url, const char *secret,
                      problem *error) {
    char file[NAME_SIZE];
    text_format(file, sizeof file, "%s.json", session.name);
    self->world = scenario_read(embedded_text(embedded_find(embedded_documents, file)), error);
    if (!self->world)
        return false;
    const cairn_time now = clock_wall() / (CAIRN_SECOND / 10) * (CAIRN_SECOND / 10);
    const cairn_time history = CAIRN_SECOND * session.history;
    self->run = (fleet_run){.session = session.name,
                            .seed = (uint64_t)self->world->seed,
                            .start = now - history,
                            .duration = CAIRN_SECOND * 3600 * FLEET_HOURS,
                            .history = history,
                            .speed = 1};
    self->uplink = client_open(url, secret, error);
    return self->uplink && fleet_introduce(self->world, self->uplink, &self->run, error);
}

static bool prepare(demo *self, station *running, problem *error) {
    token operator_token = {.name = "demo", .role = ROLE_OPERATOR};
    bool ready = gate_issue(&running->api.gate, &operator_token, self->token, error);
    for (size_t i = 0; ready && i < COUNT_OF(sessions); i++)
        ready = set_stage(&self->shows[i], sessions[i], running->listening.url, self->token, error);
    return ready && attach_network(running->api.mission, error);
}

static bool start_shows(demo *self, problem *error) {
    for (show *next = self->shows; next < self->shows + COUNT_OF(sessions); next++) {
        next->driving = pthread_create(&next->driver, NULL, drive, next) == 0;
        if (!next->driving)
            return problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
    }
    return true;
}

static void end_shows(demo *self) {
    for (show *next = self->shows; next < self->shows + COUNT_OF(sessions); next++) {
        next->run.stop = true;
        if (next->driving)
            pthread_join(next->driver, NULL);
        client_close(next->uplink);
        scenario_destroy(next->world);
    }
}

static void greet(const demo *self, const station *running) {
    const char *url = running->listening.url;
    printf(
        "\nThe demo is running. Open this link, and watch for a rescue:\n\n"
        "    %s/#signin=%s&session=%s\n\n"
        "To push a record of your own:\n\n"
        "    export CAIRN_TOKEN=%s\n"
        "    curl -H \"Authorization: Bearer $CAIRN_TOKEN\" -d '{\"t\": 0, \"pose\": {\"x\": 1, \"y\": 2}}' \\\n"
        "        %s" API_ROOT "/sessions/mine/rovers/r1/telemetry\n\n"
        "Ctrl-C stops it.\n",
        url, running->link_code, sessions[0].name, self->token, url);
    fflush(stdout);
}

static bool play(const station_options *options, problem *error) {
    station running;
    demo self = {0};
    if (!station_start(&running, options, error))
        return false;
    const bool started = prepare(&self, &running, error) && start_shows(&self, error);
    if (started) {
        greet(&self, &running);
        station_await_signal();
    }
    end_shows(&self);
    station_stop(&running);
    return started;
}

static bool play_in_scratch_folder(station_options options, problem *error) {
    char folder[PATH_MAX];
    if (!folder_create_scratch(folder, error))
        return false;
    options.folder = folder;
    const bool played = play(&options, error);
    folder_remove(folder);
    return played;
}

static int run(const arguments *given) {
    station_options options = {.folder = argument(given, "data", NULL),
                               .any_port_will_do = !argument(given, "listen", NULL),
                               .link_life = CAIRN_NEVER,
                               .sleep_after = USUAL_SLEEP_AFTER};
    problem error;
    if (!endpoint_parse(argument(given, "listen", DEFAULT_ADDRESS), &options.address, &error))
        return command_misused(given->of, &error);
    const bool played =
        options.folder ? play(&options, &error) : play_in_scratch_folder(options, &error);
    return played ? EXIT_SUCCESS : command_failed(&error);
}

const command demo_command = {
    .name = "demo",
    .summary = "Run a station with a simulated fleet",
    .details = "In the session \"demo\" three rovers map a site, and one is pulled out of sand.\n"
               "In \"yard\" two explore with infrared rangers, steered by the station.\n"
               "In \"corridor\" one maps smooth walls with a ring of sonars.\n"
               "In \"carpark\" one repeats a route that another taught, round a new obstacle.\n"
               "In \"magnetic\" one maps a magnetic field, and corrects its drift by it.",
    .options = {{"listen", "HOST:PORT",
                 "where to listen (default " DEFAULT_ADDRESS ", or any free port)", false},
                {"data", "DIR", "keep the data here, and not in a scratch folder", false}},
    .run = run};
