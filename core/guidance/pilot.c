#include "core/guidance/pilot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/guidance/plan.h"
#include "core/guidance/steering.h"

#define PLAN_INTERVAL (CAIRN_SECOND * 45 / 100)

/* How long each of these may last before the goal is given up. */
#define NO_WAY_PATIENCE (5 * CAIRN_SECOND) /* A way that there was may open again. */
#define HALT_PATIENCE (20 * CAIRN_SECOND)
#define LOOK_PATIENCE (2 * CAIRN_SECOND)
#define CROWD_PATIENCE (120 * CAIRN_SECOND)

#define FACING 0.15 /* rad */

struct cairn_pilot {
    cairn_plan plan;
    cairn_navigation *navigation;
    size_t sensor_count;
    cairn_pace pace;
    cairn_time planned_at;
    bool had_way;
    cairn_time blocked_since, halted_since, looking_since; /* CAIRN_NEVER while it is not. */
};

cairn_pilot *cairn_pilot_create(const cairn_pilot_config *config) {
    cairn_pilot *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    const cairn_errand *errand = &config->errand;
    *self = (cairn_pilot){.plan = {config->vehicle,
                                   *errand,
                                   {.random_start = errand->random_start, .seed = errand->seed}},
                          .navigation = cairn_navigation_create(
                              config->sensors, config->sensor_count, errand->exploring),
                          .sensor_count = config->sensor_count,

                          .planned_at = CAIRN_DAWN,
                          .blocked_since = CAIRN_NEVER,
                          .halted_since = CAIRN_NEVER,
                          .looking_since = CAIRN_NEVER};
    if (self->navigation && cairn_explorer_start(&self->plan.explorer, config->resolution,
                                                 config->vehicle.radius, config->reach) == CAIRN_OK)
        return self;
    cairn_pilot_destroy(self);
    return NULL;
}

void cairn_pilot_destroy(cairn_pilot *self) {
    if (!self)
        return;
    cairn_plan_release(&self->plan);
    cairn_navigation_destroy(self->navigation);
    free(self);
}

static void start_afresh(cairn_pilot *self) {
    self->plan.path.count = 0;
    self->planned_at = CAIRN_DAWN;
    self->blocked_since = self->halted_since = self->looking_since = CAIRN_NEVER;
}

void cairn_pilot_redirect(cairn_pilot *self, const cairn_errand *errand) {
    self->plan.errand = *errand;
    self->had_way = false;
    start_afresh(self);
}

void cairn_pilot_pause(cairn_pilot *self, cairn_time t) {
    cairn_pace_note(&self->pace, t);
    start_afresh(self);
}

bool cairn_errand_is_done(const cairn_errand *errand, double radius, cairn_point position) {
    return !errand->exploring && errand->standoff == 0 &&
           cairn_distance(position, errand->goal) <= cairn_arrival_distance(radius);
}

/* Times a condition. Returns whether it has now held for `patience`. */
static bool outlasts(cairn_time *since, bool holds, cairn_time t, cairn_time patience) {
    *since = holds ? cairn_time_earlier(*since, t) : CAIRN_NEVER;
    return t - *since >= patience;
}

static void end(cairn_guidance *out, cairn_outcome outcome, const char *reason) {
    *out = (cairn_guidance){.outcome = outcome, .reason = reason, .period = out->period};
}

/* An explorer turns to its next goal; any other rover has failed. */
static cairn_status give_up(cairn_pilot *self, cairn_guidance *out, const char *reason) {
    self->halted_since = self->looking_since = CAIRN_NEVER;
    self->planned_at = CAIRN_DAWN;
    if (self->plan.errand.exploring)
        return cairn_explorer_dismiss(&self->plan.explorer, self->plan.prospect.goal);
    end(out, CAIRN_FAILED, reason);
    return CAIRN_OK;
}

static const char *why_no_way(const cairn_plan *plan, const cairn_situation *now) {
    const cairn_terrain *terrain = &plan->terrain;
    if (plan->errand.standoff > 0)
        return "there is no path that is wide enough for it";
    if (cairn_hazards_gap(now->hazards, plan->errand.goal) < terrain->least_clearance)
        return "the goal is in a hazard, or too close to one";
    if (cairn_terrain_clearance(terrain, plan->errand.goal) < terrain->least_clearance)
        return "the goal is in an obstacle, or too close to one";
    return now->hazards.count > 0
               ? "there is no path to the goal that is wide enough for the rover, and clear of hazards"
               : "there is no path to the goal that is wide enough for the rover";
}

static cairn_status wait_or_end(cairn_pilot *self, const cairn_situation *now,
                                cairn_guidance *out) {
    const cairn_plan *plan = &self->plan;
    const bool crowded = plan->state == CAIRN_PLAN_CROWDED, exploring = plan->errand.exploring;
    const cairn_time patience = crowded                       ? CROWD_PATIENCE
                                : self->had_way && !exploring ? NO_WAY_PATIENCE
                                                              : 0;
    out->reason = crowded ? "another rover is in the way" : "the way to the goal is blocked";
    if (!outlasts(&self->blocked_since, true, self->pace.t,
                  exploring && crowded ? NO_WAY_PATIENCE : patience))
        return CAIRN_OK;
    if (plan->state == CAIRN_PLAN_TOO_TIGHT)
        return give_up(self, out, "there is no path to the goal within the rover's turning limit");
    if (exploring)
        end(out, CAIRN_DONE, NULL);
    else if (crowded)
        end(out, CAIRN_FAILED, "another rover has blocked the only way for two minutes");
    else
        end(out, CAIRN_FAILED, why_no_way(plan, now));
    return CAIRN_OK;
}

/* Close enough, and with nothing between, an explorer need drive no further. */
static bool can_look(const cairn_plan *plan, cairn_point here) {
    const cairn_prospect *prospect = &plan->prospect;
    if (!plan->errand.exploring)
        return false;
    return cairn_distance(here, prospect->viewpoint) < plan->explorer.patch / 2 ||
           (plan->vehicle.min_turn_radius == 0 &&
            cairn_distance(here, prospect->goal) < plan->explorer.look_distance &&
            cairn_explorer_can_see(&plan->explorer, &plan->terrain, here, prospect->goal));
}

static double decide_turn(cairn_pilot *self, const cairn_situation *now, const cairn_helm *helm,
                          const cairn_aim *aim, cairn_guidance *out) {
    const cairn_plan *plan = &self->plan;
    cairn_navigation_input *input = &out->decided_by;
    cairn_steering_assess(helm, aim, input);
    input->interest =
        plan->errand.exploring
            ? cairn_explorer_entropy(&plan->explorer, &plan->terrain, plan->prospect.goal)
            : 1;
    memcpy(input->echoes, now->echoes, self->sensor_count * sizeof *now->echoes);
    const double turn = cairn_navigation_decide(self->navigation, input);
    out->has_heading = true;
    out->heading = cairn_angle_wrap(now->pose.theta + turn);
    return turn;
}

static cairn_status drive(cairn_pilot *self, const cairn_situation *now, cairn_guidance *out) {
    cairn_plan *plan = &self->plan;
    const cairn_helm helm = {&plan->vehicle, &plan->terrain, now->pose, self->pace.period};
    const bool looking = can_look(plan, cairn_position(now->pose)),
               pivots = plan->vehicle.min_turn_radius == 0;
    const cairn_aim aim = looking ? (cairn_aim){.point = plan->prospect.goal}
                                  : cairn_steering_aim(&helm, &plan->path);
    const double turn = decide_turn(self, now, &helm, &aim, out);
    out->advice = cairn_steering_command(&helm, &aim, turn);
    out->path = plan->path;
    self->had_way = true;
    self->blocked_since = CAIRN_NEVER;

    const bool halted = !looking && fabs(out->advice.v) < 0.02 * plan->vehicle.max_speed &&
                        (!pivots || fabs(turn) < FACING);
    if (halted || aim.astray > plan->terrain.easy_clearance - plan->vehicle.radius) {
        plan->path.count = 0;
        self->planned_at = CAIRN_DAWN;
    }
    const cairn_time look =
        cairn_time_later(LOOK_PATIENCE, cairn_time_from_seconds(3 * self->pace.period));
    const bool facing =
        looking && (!pivots || fabs(turn) < FACING || self->looking_since != CAIRN_NEVER);
    if (outlasts(&self->looking_since, facing, now->t, look) ||
        outlasts(&self->halted_since, halted, now->t, HALT_PATIENCE))
        return give_up(self, out, "the rover cannot drive on without touching an obstacle");
    return CAIRN_OK;
}

static cairn_status plan_if_due(cairn_pilot *self, const cairn_situation *now) {
    cairn_plan *plan = &self->plan;
    if (now->t - self->planned_at < PLAN_INTERVAL && now->t >= self->planned_at)
        return CAIRN_OK;
    const cairn_point before = plan->prospect.goal;
    /* The ground under the rover needs no look. */
    cairn_status status = plan->errand.exploring
                              ? cairn_explorer_dismiss(&plan->explorer, cairn_position(now->pose))
                              : CAIRN_OK;
    if (status != CAIRN_NO_MEMORY)
        status = cairn_plan_update(plan, now);
    if (cairn_distance(before, plan->prospect.goal) > 0)
        self->looking_since = CAIRN_NEVER;
    self->planned_at = status == CAIRN_OK ? now->t : CAIRN_DAWN;
    return status;
}

cairn_status cairn_pilot_step(cairn_pilot *self, const cairn_situation *now, cairn_guidance *out) {
    const cairn_plan *plan = &self->plan;
    *out = (cairn_guidance){.period = cairn_pace_note(&self->pace, now->t)};
    if (cairn_errand_is_done(&plan->errand, plan->vehicle.radius, cairn_position(now->pose))) {
        end(out, CAIRN_DONE, NULL);
        return CAIRN_OK;
    }
    if (!plan->errand.exploring && plan->errand.standoff == 0 &&
        !cairn_box_holds(plan->errand.area, plan->errand.goal)) {
        end(out, CAIRN_FAILED, "the goal is outside the session's area");
        return CAIRN_OK;
    }
    cairn_status status = plan_if_due(self, now);
    if (status != CAIRN_OK)
        return status;
    if (cairn_plan_stands_off(plan, cairn_position(now->pose))) {
        end(out, CAIRN_DONE, NULL);
        return CAIRN_OK;
    }
    out->has_goal = plan->has_goal || !plan->errand.exploring;
    out->goal = plan->errand.exploring ? plan->prospect.goal : plan->errand.goal;
    status = plan->state == CAIRN_PLAN_READY ? drive(self, now, out) : wait_or_end(self, now, out);
    if (status == CAIRN_OVER_LIMIT)
        end(out, CAIRN_FAILED, "the area is too large to explore");
    return status == CAIRN_NO_MEMORY ? status : CAIRN_OK;
}
