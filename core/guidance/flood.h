/* The cheapest way from one place to every other, for a rover that can turn on the spot
 * (Dijkstra's search over the terrain's cells). */
#ifndef CAIRN_GUIDANCE_FLOOD_H
#define CAIRN_GUIDANCE_FLOOD_H

#include "core/guidance/path.h"
#include "core/guidance/terrain.h"

/* Start from {0}. */
typedef struct {
    cairn_point start;
    cairn_raster cost;   /* Metres, with more for tight places; infinite where there is no way. */
    uint32_t *came_from; /* By cell. */
} cairn_flood;

/* Replaces what `self` held. With a `goal` it may stop once that is reached, and then says nothing
 * sure of dearer places. The caller releases it, after a failure too. */
cairn_status cairn_flood_from(cairn_flood *self, const cairn_terrain *terrain, cairn_point start,
                              const cairn_point *goal);
void cairn_flood_release(cairn_flood *self);

/* Infinite where there is no way. */
double cairn_flood_cost(const cairn_flood *self, cairn_point point);

/* The way to a place that has one, with the corners cut that can be at no loss of clearance. */
cairn_status cairn_flood_trace(const cairn_flood *self, const cairn_terrain *terrain,
                               cairn_point end, cairn_path *path);

#endif
