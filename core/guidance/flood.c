#include "core/guidance/flood.h"

#include <math.h>
#include <stdlib.h>

#include "core/guidance/queue.h"

typedef struct {
    cairn_flood *flood;
    const cairn_terrain *terrain;
    const cairn_point *goal;
    cairn_queue open;

} search;

/* Never more than the cost still to come, so the goal's is final when it is first taken. */
static float hope(const search *self, cairn_point from) {
    return self->goal ? (float)cairn_distance(from, *self->goal) : 0;
}

/* cairn_terrain_allows, with the cells at hand; and an escape may not tunnel along a wall. */
static bool can_step(const search *self, size_t from, size_t to, cairn_point here,
                     cairn_point there) {
    const cairn_terrain *terrain = self->terrain;
    const float *clearance = terrain->clearance.values;
    if (!cairn_box_holds(terrain->area, there) && cairn_box_holds(terrain->area, here))
        return false;
    return clearance[to] >= terrain->least_clearance ||
           (clearance[to] >= clearance[from] &&
            cairn_distance(self->flood->start, there) < terrain->escape);
}

static void expand(search *self, size_t cell, cairn_point here) {
    cairn_raster *cost = &self->flood->cost;
    const size_t column = cell % cost->width, row = cell / cost->width;
    for (size_t y = row - (row > 0); y <= row + 1 && y < cost->height; y++)
        for (size_t x = column - (column > 0); x <= column + 1 && x < cost->width; x++) {
            const size_t next = y * cost->width + x;
            if (cost->values[next] <= cost->values[cell])
                continue;
            const double length = cost->resolution * (x != column && y != row ? sqrt(2) : 1);
            const float total =
                cost->values[cell] +
                (float)(length *
                        cairn_terrain_cost(self->terrain, self->terrain->clearance.values[next]));
            const cairn_point there = {here.x + ((double)x - (double)column) * cost->resolution,
                                       here.y + ((double)y - (double)row) * cost->resolution};
            if (total >= cost->values[next] || !can_step(self, cell, next, here, there))
                continue;
            cost->values[next] = total;
            self->flood->came_from[next] = (uint32_t)cell;
            cairn_queue_push(&self->open, total + hope(self, there), next);
        }
}

static void run(search *self, size_t first) {
    cairn_raster *cost = &self->flood->cost;
    const size_t last = self->goal ? cairn_raster_cell(cost, *self->goal) : CAIRN_NO_CELL;
    cost->values[first] = 0;
    self->flood->came_from[first] = (uint32_t)first;
    cairn_queue_push(&self->open, 0, first);
    while (self->open.count > 0) {
        const cairn_queued next = cairn_queue_pop(&self->open);
        if (next.item == last)
            return;
        const cairn_point here = cairn_raster_centre(cost, next.item);
        const bool superseded = next.cost > 1.0001F * (cost->values[next.item] + hope(self, here));
        if (!superseded)
            expand(self, next.item, here);
    }
}

cairn_status cairn_flood_from(cairn_flood *self, const cairn_terrain *terrain, cairn_point start,
                              const cairn_point *goal) {
    cairn_flood_release(self);
    self->start = start;
    self->cost = terrain->clearance;
    const size_t count = self->cost.width * self->cost.height;
    self->came_from = calloc(count, sizeof *self->came_from);
    if (cairn_raster_allocate(&self->cost) != CAIRN_OK || !self->came_from)
        return CAIRN_NO_MEMORY;
    for (size_t i = 0; i < count; i++)
        self->cost.values[i] = INFINITY;
    search work = {self, terrain, goal, {0}};
    const size_t first = cairn_raster_cell(&self->cost, start);
    if (first != CAIRN_NO_CELL)
        run(&work, first);
    const bool complete = !work.open.out_of_memory;
    cairn_queue_release(&work.open);
    return complete ? CAIRN_OK : CAIRN_NO_MEMORY;
}

void cairn_flood_release(cairn_flood *self) {
    cairn_raster_release(&self->cost);
    free(self->came_from);
    *self = (cairn_flood){0};
}

double cairn_flood_cost(const cairn_flood *self, cairn_point point) {
    const float cost = cairn_raster_at(&self->cost, point);
    return isnan(cost) ? INFINITY : cost;
}

/* The farthest of `points` that a straight line from the first reaches with no less clearance than
 * the way through those between. */
static size_t farthest_in_sight(const cairn_terrain *terrain, const cairn_point *points,
                                size_t count) {
    double tightest = fmin(terrain->easy_clearance, cairn_terrain_clearance(terrain, points[0]));
    size_t farthest = 1;
    for (; farthest + 1 < count; farthest++) {
        tightest = fmin(tightest, cairn_terrain_clearance(terrain, points[farthest]));
        const double needed =
            fmin(tightest, cairn_terrain_clearance(terrain, points[farthest + 1]));
        /* From a tight spot, first get clear: else the whole line could stay that tight. */
        const bool freed =
            cairn_terrain_clearance(terrain, points[farthest]) >= terrain->easy_clearance &&
            tightest < terrain->easy_clearance;
        if (freed ||
            cairn_terrain_clearance_along(terrain, points[0], points[farthest + 1]) < needed)
            break;
    }
    return farthest;
}

cairn_status cairn_flood_trace(const cairn_flood *self, const cairn_terrain *terrain,
                               cairn_point end, cairn_path *path) {
    size_t count = 2, cell = cairn_raster_cell(&self->cost, end);
    for (size_t at = self->came_from[cell]; at != self->came_from[at]; at = self->came_from[at])
        count++;
    cairn_point *points = calloc(count, sizeof *points);
    if (!points)
        return CAIRN_NO_MEMORY;
    points[0] = self->start;
    points[count - 1] = end;
    for (size_t i = count - 2; i > 0; i--) {
        cell = self->came_from[cell];
        points[i] = cairn_raster_centre(&self->cost, cell);
    }
    path->count = 0;
    path->at[path->count++] = (cairn_waypoint){.point = points[0]};
    for (size_t at = 0; at + 1 < count && path->count < CAIRN_PATH_LIMIT;) {
        at += farthest_in_sight(terrain, points + at, count - at);
        path->at[path->count++] = (cairn_waypoint){.point = points[at]};
    }
    free(points);
    return CAIRN_OK;
}
