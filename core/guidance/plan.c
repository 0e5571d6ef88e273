#include "core/guidance/plan.h"

#include <math.h>

#include "core/guidance/arcs.h"

/* Metres of ground round the rover and its goal that are tried first (the paper's d_max). */
#define FIRST_MARGIN 8.0
#define WIDENING 3.0
#define WIDEST_MARGIN 1000.0 /* map cells */

#define SAME_GOAL 2.0   /* m */
#define WAITING_GAP 1.5 /* m from another rover */

/* Metres. A path leads this far inside a stand-off, so that a rover is sure to cross its rim. */
#define STANDOFF_DEPTH 0.2
#define BLUR 0.15 /* Of a thing's outline on the map. */

double cairn_arrival_distance(double radius) {
    return fmax(radius, 0.1);
}

double cairn_widest_margin(const cairn_situation *now) {
    return WIDEST_MARGIN * now->atlas->resolution;
}

/* A goal beyond the widest window is made for in stages. */
static cairn_point stage_towards(const cairn_plan *self, const cairn_situation *now) {
    const cairn_point here = cairn_position(now->pose), goal = self->errand.goal;
    return cairn_distance(here, goal) <= cairn_widest_margin(now)
               ? goal
               : cairn_point_along(here, cairn_bearing(here, goal), cairn_widest_margin(now));
}

/* Obstacles just outside the area matter too, and the rover may be outside it. */
static cairn_box window_for(const cairn_plan *self, const cairn_situation *now, double margin) {
    const cairn_point here = cairn_position(now->pose);
    const cairn_box area = self->errand.area;
    const double rim = fmin(1 + self->vehicle.radius, margin);
    cairn_box wanted = cairn_box_around(here, margin);
    if (!self->errand.exploring)
        wanted = cairn_box_union(wanted, cairn_box_around(stage_towards(self, now), margin));
    const cairn_box rimmed = {area.x_min - rim, area.y_min - rim, area.x_max + rim,
                              area.y_max + rim};
    return cairn_box_overlap(wanted, cairn_box_union(rimmed, cairn_box_around(here, rim)));
}

bool cairn_plan_stands_off(const cairn_plan *self, cairn_point position) {
    const cairn_errand *errand = &self->errand;
    return errand->standoff > 0 && cairn_distance(position, errand->goal) <= errand->standoff &&
           cairn_terrain_is_open_between(&self->terrain, position, errand->goal,
                                         errand->goal_radius + BLUR +
                                             self->terrain.occupancy.resolution);
}

static bool find_standoff(cairn_plan *self) {
    const cairn_raster *cost = &self->flood.cost;
    const double reach = self->errand.standoff - fmax(0, STANDOFF_DEPTH - cost->resolution / 2);
    float cheapest = INFINITY;
    for (size_t cell = 0; cell < cost->width * cost->height; cell++) {
        if (cost->values[cell] >= cheapest)
            continue;
        const cairn_point place = cairn_raster_centre(cost, cell);
        if (cairn_distance(place, self->errand.goal) <= reach &&
            cairn_plan_stands_off(self, place)) {
            cheapest = cost->values[cell];
            self->prospect.viewpoint = place;
        }
    }
    return isfinite(cheapest);
}

/* The goal itself may be too close to a wall, and a place beside it close enough. */
static bool find_way_to_goal(cairn_plan *self, const cairn_situation *now) {
    const cairn_point stage = stage_towards(self, now), goal = self->errand.goal;
    const bool is_last = stage.x == goal.x && stage.y == goal.y;
    const cairn_raster *cost = &self->flood.cost;
    self->prospect = (cairn_prospect){goal, stage};
    if (is_last && self->errand.standoff > 0)
        return find_standoff(self);
    if (isfinite(cairn_flood_cost(&self->flood, stage)))
        return true;
    double nearest =
        is_last ? 0.7 * cairn_arrival_distance(self->vehicle.radius) : cairn_widest_margin(now) / 2;
    bool found = false;
    for (size_t cell = 0; cell < cost->width * cost->height; cell++) {
        const cairn_point place =
            isfinite(cost->values[cell]) ? cairn_raster_centre(cost, cell) : stage;
        if (isfinite(cost->values[cell]) && cairn_distance(place, stage) < nearest) {
            nearest = cairn_distance(place, stage);
            self->prospect.viewpoint = place;
            found = true;
        }
    }
    return found;
}

/* Two rovers can choose at the same moment. The nearer one then keeps the goal. */
static bool is_claimed(const cairn_situation *now, cairn_point goal) {
    for (size_t i = 0; i < now->neighbour_count; i++) {
        const cairn_neighbour *other = &now->neighbours[i];
        if (other->has_goal && cairn_distance(other->goal, goal) < SAME_GOAL &&
            cairn_distance(other->position, goal) <=
                cairn_distance(cairn_position(now->pose), goal))
            return true;
    }
    return false;
}

static bool find_prospect(cairn_plan *self, const cairn_situation *now) {
    const cairn_outlook outlook = {&self->terrain,  &self->flood,
                                   now->pose,       self->vehicle.min_turn_radius,
                                   now->neighbours, now->neighbour_count};
    return (self->has_goal && !is_claimed(now, self->prospect.goal) &&
            cairn_explorer_assess(&self->explorer, &outlook, &self->prospect)) ||
           cairn_explorer_choose(&self->explorer, &outlook, &self->prospect);
}

static cairn_status search_window(cairn_plan *self, const cairn_situation *now, cairn_box window,
                                  bool *found) {
    const cairn_terrain_request request = {now->atlas,        window,
                                           self->errand.area, self->vehicle.radius,
                                           now->neighbours,   now->neighbour_count,
                                           now->hazards,      cairn_position(now->pose)};
    const cairn_point stage = stage_towards(self, now);
    cairn_status status = cairn_terrain_survey(&self->terrain, &request);
    if (status == CAIRN_OK)
        status = cairn_flood_from(&self->flood, &self->terrain, cairn_position(now->pose),
                                  self->errand.exploring ? NULL : &stage);
    *found = status == CAIRN_OK &&
             (self->errand.exploring ? find_prospect(self, now) : find_way_to_goal(self, now));
    /* A rover so far out that no raster can hold it simply has no way. */
    return status == CAIRN_OVER_LIMIT ? CAIRN_OK : status;
}

static double extent(cairn_box box) {
    return box.x_max - box.x_min + box.y_max - box.y_min;
}

/* Widens the window until there is somewhere to go, or it can grow no more. */
static cairn_status search(cairn_plan *self, const cairn_situation *now, bool *found) {
    double margin = FIRST_MARGIN + 3 * self->vehicle.min_turn_radius, searched = -1;
    if (self->errand.exploring && self->has_goal)
        margin = fmax(margin, 2 + cairn_distance(cairn_position(now->pose), self->prospect.goal));
    cairn_status status = CAIRN_OK;
    *found = false;
    while (status == CAIRN_OK && !*found) {
        const cairn_box window = window_for(self, now, fmin(margin, cairn_widest_margin(now)));
        if (extent(window) <= searched)
            break;
        searched = extent(window);
        status = search_window(self, now, window, found);
        margin *= WIDENING;
    }
    return status;
}

static bool path_still_serves(const cairn_plan *self) {
    if (self->path.count < 2 ||
        cairn_distance(self->path_end, self->prospect.viewpoint) > self->vehicle.radius)
        return false;
    for (size_t i = 2; i < self->path.count; i++)
        if (cairn_terrain_clearance_along(&self->terrain, self->path.at[i - 1].point,
                                          self->path.at[i].point) < self->vehicle.radius)
            return false;
    return true;
}

/* A manoeuvre that was planned anew at every step would never be finished. */
static cairn_status plan_path(cairn_plan *self, const cairn_situation *now) {
    if (self->vehicle.min_turn_radius == 0)
        return cairn_flood_trace(&self->flood, &self->terrain, self->prospect.viewpoint,
                                 &self->path);
    if (path_still_serves(self))
        return CAIRN_OK;
    self->path_end = self->prospect.viewpoint;
    const double tolerance = self->errand.exploring ? self->explorer.patch / 2
                             : self->errand.standoff > 0
                                 ? STANDOFF_DEPTH / 2
                                 : cairn_arrival_distance(self->vehicle.radius) / 2;
    return cairn_arcs_plan(&self->terrain, self->vehicle.min_turn_radius, now->pose, self->path_end,
                           tolerance, &self->path);
}

static bool has_company(const cairn_plan *self, const cairn_situation *now) {
    for (size_t i = 0; i < now->neighbour_count; i++) {
        const cairn_neighbour *other = &now->neighbours[i];
        if (cairn_distance(cairn_position(now->pose), other->position) <
            self->vehicle.radius + other->radius + WAITING_GAP)
            return true;
    }
    return false;
}

cairn_status cairn_plan_update(cairn_plan *self, const cairn_situation *now) {
    bool found;
    cairn_status status = search(self, now, &found);
    self->state = CAIRN_PLAN_NO_WAY;
    /* A rover that blocks the only way may have left by the time this one gets there. */
    if (status == CAIRN_OK && !found && now->neighbour_count > 0) {
        cairn_situation alone = *now;
        alone.neighbour_count = 0;
        status = search(self, &alone, &found);
        if (found && has_company(self, now))
            self->state = CAIRN_PLAN_CROWDED;
    }
    self->has_goal = found && self->state != CAIRN_PLAN_CROWDED;
    if (!self->has_goal) {
        self->path.count = 0;
        return status;
    }
    status = plan_path(self, now);
    self->state = self->path.count >= 2 ? CAIRN_PLAN_READY : CAIRN_PLAN_TOO_TIGHT;
    return status;
}

void cairn_plan_release(cairn_plan *self) {
    cairn_explorer_release(&self->explorer);
    cairn_terrain_release(&self->terrain);
    cairn_flood_release(&self->flood);
}
