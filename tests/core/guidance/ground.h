/* Known ground for the guidance tests: obstacles placed on a map by hand. */
#ifndef TESTS_CORE_GUIDANCE_GROUND_H
#define TESTS_CORE_GUIDANCE_GROUND_H

#include "core/guidance/terrain.h"

#define GROUND_CELL 0.1
#define GROUND_RADIUS 0.2

enum { GROUND_OBSTACLE_LIMIT = 1024 };

/* Set up in place, and not to be moved: the atlas points into it. */
typedef struct {
    cairn_evidence_grid *grid;
    cairn_atlas atlas;
    cairn_box area;
    size_t count;
    cairn_point obstacles[GROUND_OBSTACLE_LIMIT]; /* Cell centres. */
} ground;

/* A square from the origin, with nothing known. */
void ground_start(ground *self, double side);
void ground_release(ground *self);

void ground_add(ground *self, cairn_point place);
void ground_add_wall(ground *self, cairn_point from, cairn_point to);

/* To the edge of the nearest obstacle's cell, by looking at every one. */
double ground_clearance(const ground *self, cairn_point place);

/* The whole area, for a rover of GROUND_RADIUS. */
cairn_terrain ground_terrain(const ground *self);

#endif
