#include "tests/core/guidance/ground.h"

#include "core/occupancy/scan.h"
#include "tests/unit/unit.h"

void ground_start(ground *self, double side) {
    self->grid = cairn_evidence_grid_create(GROUND_CELL);
    self->atlas = (cairn_atlas){
        GROUND_CELL, CAIRN_SCAN_PRIOR, (const cairn_evidence_grid *const *)&self->grid, 1, NULL, 0};
    self->area = (cairn_box){0, 0, side, side};
    self->count = 0;
}

void ground_release(ground *self) {
    cairn_evidence_grid_destroy(self->grid);
}

void ground_add(ground *self, cairn_point place) {
    const cairn_point centre = {(floor(place.x / GROUND_CELL) + 0.5) * GROUND_CELL,
                                (floor(place.y / GROUND_CELL) + 0.5) * GROUND_CELL};
    const cairn_scan touch = {{centre.x, centre.y, 0}, 0, 0, 0, 1, (double[]){0.01}, 1};
    ASSERT(self->count < GROUND_OBSTACLE_LIMIT &&
           cairn_scan_insert(self->grid, &touch) == CAIRN_OK);
    self->obstacles[self->count++] = centre;
}

void ground_add_wall(ground *self, cairn_point from, cairn_point to) {
    for (int i = 0; i * GROUND_CELL <= cairn_distance(from, to); i++)
        ground_add(self, cairn_point_along(from, cairn_bearing(from, to), i * GROUND_CELL));
}

double ground_clearance(const ground *self, cairn_point place) {
    double least = INFINITY;
    for (size_t i = 0; i < self->count; i++)
        least = fmin(least, cairn_distance(place, self->obstacles[i]));
    return fmax(0, least - GROUND_CELL / 2);
}

cairn_terrain ground_terrain(const ground *self) {
    cairn_terrain terrain = {0};
    const cairn_terrain_request request = {
        .atlas = &self->atlas, .window = self->area, .area = self->area, .radius = GROUND_RADIUS};
    ASSERT(cairn_terrain_survey(&terrain, &request) == CAIRN_OK);
    return terrain;
}
