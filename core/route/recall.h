/* What a rover has seen lately, carried along by its odometry. It knows nothing of the route. Plain
 * data: start from {0}. */
#ifndef CAIRN_ROUTE_RECALL_H
#define CAIRN_ROUTE_RECALL_H

#include "core/route/cloud.h"

typedef struct {
    cairn_sighting seen; /* In the present body frame, and less sure than it was. */
    float travel;        /* Since then. */
    uint16_t views_since, times_seen;
} cairn_memory;

typedef struct {
    size_t count;
    uint32_t repeated; /* A bit for each of the last view's sightings that had been seen before. */
    cairn_memory memories[2 * CAIRN_VIEW_LIMIT];
} cairn_recall;

void cairn_recall_move(cairn_recall *self, cairn_leg leg, double reach);

/* Returns true if one steady scene has just given way to another, as when the rover is carried off.
 * It then forgets the old one. */
bool cairn_recall_add(cairn_recall *self, const cairn_view *view);

/* The last view, and as many as fit of the other things that were seen more than once. */
cairn_view cairn_recall_scene(const cairn_recall *self);

/* Where the last view's sightings should be now. Returns their count. */
size_t cairn_recall_last(const cairn_recall *self, cairn_landmark places[CAIRN_VIEW_LIMIT]);

#endif
