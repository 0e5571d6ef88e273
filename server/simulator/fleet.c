#include "server/simulator/fleet.h"

#include "server/base/clock.h"
#include "server/formats/record_writer.h"
#include "server/simulator/vehicle.h"

/* Real time between batches; and the most simulated time in one, since advice comes only between.
 */
#define BATCH_INTERVAL (CAIRN_SECOND / 5)
#define LONGEST_BATCH (CAIRN_SECOND / 2)

bool fleet_introduce(const scenario *world, client *station, const fleet_run *run, problem *error) {
    bool described =
        !world->session || client_describe(station, run->session, NULL, world->session, error);
    for (size_t i = 0; described && i < world->rover_count; i++) {
        const vehicle rover = vehicle_start(world, i, run->seed);
        json_t *description = vehicle_description(&rover);
        described = client_describe(station, run->session, rover.model->name, description, error);
        json_decref(description);
        const client_request tasking = {
            .method = "PUT", .session = run->session, .rover = rover.model->name, .tail = "/task"};
        described = described && (!rover.model->task ||
                                  client_send_json(station, tasking, rover.model->task, error));
    }
    return described;
}

static cairn_time time_of_step(const scenario *world, int64_t step) {
    return cairn_time_from_seconds((double)step / world->rate);
}

static bool drive_batch(vehicle *rover, int64_t first_step, int64_t end_step, client *station,
                        fleet_run *run, problem *error) {
    record next = {0};
    buffer text = {0};
    bool driven = true;
    for (int64_t step = first_step; driven && step < end_step; step++) {
        driven = vehicle_step(rover, run->start + time_of_step(rover->world, step), &next, error);
        if (driven)
            record_write_json(&text, &next);
    }
    json_t *state = NULL;
    driven = driven && buffer_ok(&text, error) &&
             client_uplink(station, run->session, rover->model->name, buffer_span(&text),
                           &run->tally, &state, error);
    vehicle_hear(rover, state);
    json_decref(state);
    record_release(&next);
    buffer_release(&text);
    return driven;
}

/* Sleeps in short naps, so that a stop is noticed. */
static void wait_until(const fleet_run *run, cairn_time due) {
    while (!run->stop && clock_steady() < due)
        clock_sleep(cairn_time_earlier(due - clock_steady(), BATCH_INTERVAL));
}

bool fleet_drive(const scenario *world, client *station, fleet_run *run, problem *error) {
    vehicle rovers[FLEET_LIMIT];
    for (size_t i = 0; i < world->rover_count; i++)
        rovers[i] = vehicle_start(world, i, run->seed);
    const cairn_time began = clock_steady();
    const cairn_time paced = cairn_time_from_seconds(run->speed * cairn_seconds(BATCH_INTERVAL));
    const cairn_time batch_length =
        paced > 0 ? cairn_time_earlier(paced, LONGEST_BATCH) : LONGEST_BATCH;
    for (int64_t step = 0; !run->stop && time_of_step(world, step) < run->duration;) {
        const int64_t first_step = step;
        const cairn_time end =
            cairn_time_earlier(time_of_step(world, step) + batch_length, run->duration);
        while (time_of_step(world, step) < end)
            step++;
        const cairn_time due = time_of_step(world, step - 1) - run->history;
        if (run->speed > 0)
            wait_until(run, began + (cairn_time)((double)due / run->speed));
        for (size_t i = 0; i < world->rover_count; i++)
            if (!drive_batch(&rovers[i], first_step, step, station, run, error))
                return false;
    }
    return true;
}
