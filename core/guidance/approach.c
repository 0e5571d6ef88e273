#include "core/guidance/approach.h"

#include <math.h>

#include "core/guidance/plan.h"

#define STANDOFF 1.5   /* m */
#define LEAST_GAP 0.45 /* m between their rims */

cairn_errand cairn_approach_errand(cairn_neighbour stuck, double radius, cairn_box area) {
    return (cairn_errand){.goal = stuck.position,
                          .area = area,
                          .standoff = fmax(STANDOFF, stuck.radius + radius + LEAST_GAP),
                          .goal_radius = stuck.radius};
}

/* A path may end short: at a stage, or at its limit of waypoints. */
static double beyond(const cairn_path *path, const cairn_errand *errand) {
    return fmax(0,
                cairn_distance(path->at[path->count - 1].point, errand->goal) - errand->standoff);
}

double cairn_approach_length(const cairn_path *path, const cairn_errand *errand) {
    double length = path->count > 0 ? beyond(path, errand) : 0;
    for (size_t i = 1; i < path->count; i++)
        length += cairn_distance(path->at[i - 1].point, path->at[i].point);
    return length;
}

cairn_status cairn_approach_plan(cairn_vehicle vehicle, const cairn_errand *errand,
                                 const cairn_situation *now, cairn_approach *out) {
    cairn_plan plan = {.vehicle = vehicle, .errand = *errand};
    const cairn_status status = cairn_plan_update(&plan, now);
    *out = (cairn_approach){.cost = INFINITY, .length = INFINITY};
    if (status == CAIRN_OK && cairn_plan_stands_off(&plan, cairn_position(now->pose))) {
        out->cost = out->length = 0;
    } else if (status == CAIRN_OK && plan.state == CAIRN_PLAN_READY) {
        out->path = plan.path;
        out->length = cairn_approach_length(&plan.path, errand);
        /* The flood knows nothing of turning limits, which can make the real way the dearer. */
        out->cost = fmax(out->length, cairn_flood_cost(&plan.flood, plan.prospect.viewpoint) +
                                          beyond(&plan.path, errand));
    }
    cairn_plan_release(&plan);
    return status == CAIRN_NO_MEMORY ? status : CAIRN_OK;
}
