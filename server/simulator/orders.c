#include "server/simulator/orders.h"

#include <math.h>

#define PULL_TIME (4 * CAIRN_SECOND)
#define PULL_REACH 2.5 /* m, between centres */

static bool answer(const convoy *all, const vehicle *rover, const char *id, json_t *outcome,
                   problem *error) {
    char tail[2 * NAME_SIZE];
    text_format(tail, sizeof tail, "/commands/%s", id);
    const client_request request = {
        .method = "PATCH", .session = all->session, .rover = rover->model->name, .tail = tail};
    const bool answered = outcome ? client_send_json(all->station, request, outcome, error)
                                  : problem_out_of_memory(error);
    json_decref(outcome);
    return answered;
}

/* Whether an answer failed only because its command was cancelled or had expired. */
static bool was_too_late(const problem *error) {
    return error->kind == PROBLEM_CONFLICT || error->kind == PROBLEM_NOT_FOUND;
}

/* `failure` is NULL for a command that was completed. */
static bool conclude(const convoy *all, const vehicle *rover, const char *id, const char *failure,
                     problem *error) {
    json_t *outcome =
        json_pack("{s:s, s:s*}", "status", failure ? "failed" : "completed", "detail", failure);
    return answer(all, rover, id, outcome, error) || was_too_late(error);
}

/* Gives why the pull failed, or NULL. */
static const char *finish_pull(const convoy *all, const vehicle *rover) {
    if (rover->held)
        return "the rover had to stop";
    for (vehicle *target = all->rovers; target < all->rovers + all->count; target++) {
        if (strcmp(target->model->name, rover->pulling.target) != 0 || target == rover)
            continue;
        if (hypot(target->pose.x - rover->pose.x, target->pose.y - rover->pose.y) > PULL_REACH)
            return "the target is out of reach";
        return vehicle_pull(target) ? NULL : "the target did not come free";
    }
    return "there is no such rover to pull";
}

static bool take_up(const convoy *all, vehicle *rover, const json_t *command, cairn_time t,
                    problem *error) {
    const char *id, *kind, *target = "";
    if (json_unpack((json_t *)command, "{s:s, s:s, s?s}", "id", &id, "kind", &kind, "target",
                    &target) != 0)
        return problem_set(error, PROBLEM_INTERNAL, "the station sent an unreadable command");
    if (!answer(all, rover, id, json_pack("{s:s}", "status", "received"), error))
        return was_too_late(error);
    /* The hold that comes with these two has already been obeyed. */
    if (strcmp(kind, "stop") == 0 || strcmp(kind, "resume") == 0)
        return conclude(all, rover, id, NULL, error);
    if (strcmp(kind, "extricate") != 0)
        return conclude(all, rover, id, "a simulated rover knows only stop, resume and extricate",
                        error);
    if (*rover->pulling.command)
        return conclude(all, rover, id, "the rover is already pulling", error);
    text_format(rover->pulling.command, sizeof rover->pulling.command, "%s", id);
    text_format(rover->pulling.target, sizeof rover->pulling.target, "%s", target);
    rover->pulling.ends = t + PULL_TIME;
    return true;
}

bool orders_follow(const convoy *all, vehicle *rover, const json_t *state, cairn_time t,
                   problem *error) {
    bool followed = true;
    if (*rover->pulling.command && (rover->held || t >= rover->pulling.ends)) {
        followed = conclude(all, rover, rover->pulling.command, finish_pull(all, rover), error);
        rover->pulling = (pull){0};
    }
    const json_t *commands = json_object_get(state, "commands");
    for (size_t i = 0; followed && i < json_array_size(commands); i++)
        followed = take_up(all, rover, json_array_get(commands, i), t, error);
    return followed;
}
