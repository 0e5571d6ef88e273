/* The pilot's planning: where the rover should go next, and by which way. */
#ifndef CAIRN_GUIDANCE_PLAN_H
#define CAIRN_GUIDANCE_PLAN_H

#include "core/guidance/explorer.h"
#include "core/guidance/pilot.h"

typedef enum {
    CAIRN_PLAN_READY,
    CAIRN_PLAN_CROWDED,   /* There would be a way, but for other rovers. */
    CAIRN_PLAN_NO_WAY,    /* When exploring: nothing is left that can be seen. */
    CAIRN_PLAN_TOO_TIGHT, /* There is a way, but not within the turning limit. */
} cairn_plan_state;

/* Start from {0}, with the first three members set; the explorer only for exploring. */
typedef struct {
    cairn_vehicle vehicle;
    cairn_errand errand;
    cairn_explorer explorer;

    cairn_plan_state state;
    bool has_goal;
    cairn_prospect prospect;
    cairn_path path;
    cairn_point path_end; /* Where it was planned to. */
    cairn_terrain terrain;
    cairn_flood flood;
} cairn_plan;

/* Keeps the goal while it is worth having; and a path of arcs, while it is clear. */
cairn_status cairn_plan_update(cairn_plan *self, const cairn_situation *now);

/* Whether its errand has a stand-off, and a rover at `position` would have reached that. */
bool cairn_plan_stands_off(const cairn_plan *self, cairn_point position);

void cairn_plan_release(cairn_plan *self);

/* The most ground round the rover, in metres, that is searched at once. */
double cairn_widest_margin(const cairn_situation *now);

/* How close to a goal is there. */
double cairn_arrival_distance(double radius);

#endif
