/* cairn simulate */
#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/decimal.h"
#include "server/cli/command.h"
#include "server/cli/log_file.h"
#include "server/simulator/fleet.h"

static scenario *load_scenario(const char *path, problem *error) {
    FILE *file = log_file_open(path, error);
    if (!file)
        return NULL;
    input *in = input_from_file(file, error);
    buffer text = {0};
    scenario *world =
        in && input_read_all(in, &text, error) ? scenario_read(buffer_span(&text), error) : NULL;
    if (!world)
        problem_prefix(error, "%s", path);
    buffer_release(&text);
    input_close(in);
    fclose(file);
    return world;
}

/* `seed` stays below 0 if the scenario's is to be used. */
static bool read_options(const arguments *given, fleet_run *run, double *seed, problem *error) {
    double start = floor(cairn_seconds(clock_wall())), duration = INFINITY;
    *run = (fleet_run){.session = argument(given, "session", NULL), .speed = 1};
    if (!argument_is_name(given, "session", error) ||
        !argument_number(given, "seed", 0, 2e9, seed, error) ||
        !argument_number(given, "start", -TIME_LIMIT, TIME_LIMIT, &start, error) ||
        !argument_number(given, "duration", 0, 1e9, &duration, error) ||
        !argument_number(given, "speed", 0, 1e6, &run->speed, error))
        return false;
    run->start = cairn_time_from_seconds(start);
    run->duration = isinf(duration) ? CAIRN_NEVER : cairn_time_from_seconds(duration);
    return run->speed >= 0.01 || (run->speed == 0 && !isinf(duration)) ||
           problem_set(error, PROBLEM_INVALID,
                       "--speed must be at least 0.01, or 0 with a --duration");
}

static int run(const arguments *given) {
    fleet_run fleet;
    double seed = -1;
    problem error;
    if (!read_options(given, &fleet, &seed, &error))
        return command_misused(given->of, &error);
    scenario *world = load_scenario(given->operand, &error);
    client *station = world ? command_connect(given, &error) : NULL;
    if (world)
        fleet.seed = (uint64_t)(seed < 0 ? world->seed : seed);
    const bool driven = station && fleet_introduce(world, station, &fleet, &error) &&
                        fleet_drive(world, station, &fleet, &error);
    client_close(station);
    scenario_destroy(world);
    if (!driven)
        return command_failed(&error);
    printf("Sent %zu records to %s (%zu duplicates)\n", fleet.tally.accepted, fleet.session,
           fleet.tally.duplicates);
    return EXIT_SUCCESS;
}

const command simulate_command = {
    .name = "simulate",
    .operand = "SCENARIO",
    .summary = "Drive simulated rovers against a station",
    .details = "SCENARIO is a JSON file of walls, landmarks, soft ground and routes. The token\n"
               "comes from CAIRN_TOKEN. The same seed and start give the same records.",
    .options = {{"session", "NAME", "the session, created if need be", true},
                URL_OPTION,
                {"duration", "SECONDS", "simulated time (default: until stopped)", false},
                {"speed", "FACTOR", "simulated seconds a second (default 1); 0 is flat out", false},
                {"seed", "N", "for the noise (default: the scenario's)", false},
                {"start", "T", "the time of the first record (default: now)", false}},
    .run = run};
