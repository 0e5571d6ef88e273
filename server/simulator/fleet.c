#include "server/simulator/fleet.h"

#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/formats/record_writer.h"
#include "server/simulator/instruments.h"
#include "server/simulator/orders.h"

/* Real time between batches; and the most simulated time in one, since advice comes only between.
 */
#define BATCH_INTERVAL (CAIRN_SECOND / 5)
#define LONGEST_BATCH (CAIRN_SECOND / 2)

#define LESSON_HOURS 4
#define LESSON_BATCH 200 /* records */

static cairn_time time_of_step(const scenario *world, int64_t step) {
    return cairn_time_from_seconds((double)step / world->rate);
}

static bool drive_batch(vehicle *rover, int64_t first_step, int64_t end_step, const convoy *all,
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
             client_uplink(all->station, run->session, rover->model->name, buffer_span(&text),
                           &run->tally, &state, error);
    vehicle_hear(rover, state);
    driven = driven && orders_follow(all, rover, state, next.t, error);
    json_decref(state);
    record_release(&next);
    buffer_release(&text);
    return driven;
}

/* Drives a copy to its last corner. Gives 0 if that takes too long. */
static int64_t rehearse(vehicle rover, problem *error) {
    const int64_t limit = (int64_t)(LESSON_HOURS * 3600 * rover.world->rate);
    int64_t steps = 0;
    for (; !rover.arrived && steps < limit; steps++)
        vehicle_drive(&rover, 0);
    if (rover.arrived)
        return steps;
    problem_set(error, PROBLEM_INVALID, "%s does not reach the end of its route in %d hours",
                rover.model->name, LESSON_HOURS);
    return 0;
}

/* The drive is sent as history, ending just before the run's start. */
static bool teach(vehicle *rover, client *station, fleet_run *run, problem *error) {
    const int64_t first = -rehearse(*rover, error);
    const convoy alone = {station, run->session, rover, 1};
    bool taught = first < 0;
    for (int64_t step = first; taught && step < 0; step += LESSON_BATCH)
        taught = drive_batch(rover, step, step < -LESSON_BATCH ? step + LESSON_BATCH : 0, &alone,
                             run, error);
    char tail[2 * NAME_SIZE];
    text_format(tail, sizeof tail, "/routes/%s", rover->model->teaches);
    const client_request teaching = {.method = "PUT", .tail = tail};
    json_t *lesson =
        json_pack("{s:s, s:s, s:o, s:o}", "session", run->session, "rover", rover->model->name,
                  "from", json_time(run->start + time_of_step(rover->world, first)), "to",
                  json_time(run->start + time_of_step(rover->world, -1)));
    taught = taught && client_send_json(station, teaching, lesson, error);
    json_decref(lesson);
    return taught;
}

static bool give_task(const rover_model *model, client *station, const fleet_run *run,
                      problem *error) {
    const client_request tasking = {
        .method = "PUT", .session = run->session, .rover = model->name, .tail = "/task"};
    return !model->task || client_send_json(station, tasking, model->task, error);
}

bool fleet_introduce(const scenario *world, client *station, fleet_run *run, problem *error) {
    bool ready =
        !world->session || client_describe(station, run->session, NULL, world->session, error);
    for (size_t i = 0; ready && i < world->rover_count; i++) {
        vehicle rover = vehicle_start(world, i, run->seed);
        json_t *description = instruments_describe(&rover);
        ready = client_describe(station, run->session, rover.model->name, description, error) &&
                (!*rover.model->teaches || teach(&rover, station, run, error));
        json_decref(description);
    }
    for (size_t i = 0; ready && i < world->rover_count; i++)
        ready = give_task(&world->rovers[i], station, run, error);
    return ready;
}

/* Sleeps in short naps, so that a stop is noticed. */
static void wait_until(const fleet_run *run, cairn_time due) {
    while (!run->stop && clock_steady() < due)
        clock_sleep(cairn_time_earlier(due - clock_steady(), BATCH_INTERVAL));
}

bool fleet_drive(const scenario *world, client *station, fleet_run *run, problem *error) {
    vehicle rovers[FLEET_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < world->rover_count; i++)
        if (!*world->rovers[i].teaches)
            rovers[count++] = vehicle_start(world, i, run->seed);
    const convoy all = {station, run->session, rovers, count};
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
        for (vehicle *rover = rovers; rover < rovers + count; rover++)
            if (!drive_batch(rover, first_step, step, &all, run, error) ||
                (vehicle_is_back(rover) && !give_task(rover->model, station, run, error)))
                return false;
    }
    return true;
}
