/* A window of the map as a planner needs it: how far each place is from the nearest obstacle or
 * hazard. Unknown ground counts as open, so a plan is hopeful, and is made again as the map fills
 * in. */
#ifndef CAIRN_GUIDANCE_TERRAIN_H
#define CAIRN_GUIDANCE_TERRAIN_H

#include "core/guidance/hazard.h"
#include "core/guidance/vehicle.h"
#include "core/occupancy/atlas.h"

/* Start from {0}. */
typedef struct {
    cairn_raster occupancy; /* At the map's resolution. */
    cairn_raster clearance; /* Metres, at the planner's. */
    float obstacle_above;   /* The occupancy from which a cell is an obstacle. */
    cairn_box area;
    double least_clearance; /* A path never has less. */
    double easy_clearance;  /* With less it costs more. */
    double escape;          /* How far the rover may drive with too little, to get clear. */
} cairn_terrain;

typedef struct {
    const cairn_atlas *atlas;
    cairn_box window, area;
    double radius;
    const cairn_neighbour *neighbours;
    size_t neighbour_count;
    cairn_hazards hazards;
    cairn_point rover; /* It may have to leave a hazard. */
} cairn_terrain_request;

/* Replaces what `self` held. The caller releases it, after a failure too. */
cairn_status cairn_terrain_survey(cairn_terrain *self, const cairn_terrain_request *request);
void cairn_terrain_release(cairn_terrain *self);

/* Infinite outside the window. */
double cairn_terrain_clearance(const cairn_terrain *self, cairn_point point);

/* The least clearance on the straight line between two points. */
double cairn_terrain_clearance_along(const cairn_terrain *self, cairn_point from, cairn_point to);

/* Whether the map has no obstacle on that line, but for its last `short_by` metres. */
bool cairn_terrain_is_open_between(const cairn_terrain *self, cairn_point from, cairn_point to,
                                   double short_by);

/* What a metre costs at this clearance: 1 in the open. */
double cairn_terrain_cost(const cairn_terrain *self, double clearance);

/* Whether a rover may go from one place to the next. One that is too close to an obstacle, or
 * outside the area, may move, so long as it makes neither worse. */
bool cairn_terrain_allows(const cairn_terrain *self, cairn_point from, cairn_point to);

#endif
