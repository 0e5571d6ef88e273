#include "core/guidance/terrain.h"

#include <math.h>
#include <stdlib.h>

#define LONGEST_SIDE 512.0 /* planning cells */
#define FINEST_CELL 0.1    /* m */

/* Metres beyond the rover's radius: for its pose's error, and then for comfort. */
#define LEAST_MARGIN 0.05
#define EASY_MARGIN 0.45
#define TIGHTEST_COST 6.0

/* Odds this many times the prior's are an obstacle: a far infrared echo is already worth avoiding.
 */
#define OBSTACLE_ODDS 1.1

#define FAR 1e6F /* cells */

/* Whole map cells to a planning cell, or the reverse, so that obstacles do not grow by rounding. */
static double planning_cell(const cairn_terrain_request *request) {
    const cairn_box box = request->window;
    const double map_cell = request->atlas->resolution;
    const double side = fmax(box.x_max - box.x_min, box.y_max - box.y_min);
    const double wanted = fmax(fmax(FINEST_CELL, request->radius / 2), side / LONGEST_SIDE);
    return wanted < map_cell ? map_cell / floor(map_cell / wanted)
                             : map_cell * round(wanted / map_cell);
}

/* A stuck rover stands for so long that its rescuer's sensors put it on the map, as a ring of
 * obstacles that would pen it in. */
static void erase_own_outline(cairn_terrain *self, const cairn_terrain_request *request) {
    cairn_raster *map = &self->occupancy;
    for (size_t i = 0; i < map->width * map->height; i++)
        if (map->values[i] > self->obstacle_above &&
            cairn_distance(cairn_raster_centre(map, i), request->rover) <
                request->radius + map->resolution)
            map->values[i] = NAN;
}

static void mark_obstacles(cairn_terrain *self) {
    cairn_raster *fine = &self->clearance, *map = &self->occupancy;
    const bool finer = fine->resolution < map->resolution;
    for (size_t i = 0; i < fine->width * fine->height; i++)
        fine->values[i] =
            finer && cairn_raster_at(map, cairn_raster_centre(fine, i)) > self->obstacle_above
                ? 0
                : FAR;
    for (size_t i = 0; !finer && i < map->width * map->height; i++) {
        const size_t cell = map->values[i] > self->obstacle_above
                                ? cairn_raster_cell(fine, cairn_raster_centre(map, i))
                                : CAIRN_NO_CELL;
        if (cell != CAIRN_NO_CELL)
            fine->values[cell] = 0;
    }
}

/* Leaves in each cell the distance to the nearest obstacle in its column. */
static void sweep_columns(cairn_raster *grid) {
    float *values = grid->values;
    const size_t width = grid->width, count = width * grid->height;
    for (size_t i = width; i < count; i++)
        values[i] = values[i - width] + 1 < values[i] ? values[i - width] + 1 : values[i];
    for (size_t i = count - width; i-- > 0;)
        values[i] = values[i + width] + 1 < values[i] ? values[i + width] + 1 : values[i];
}

/* One column's squared distance, as a parabola along the row, and where it starts to be lowest. */
typedef struct {
    double column, height, lowest_from;
} parabola;

/* The exact Euclidean distance, from the lower envelope of the row's parabolas. */
static void sweep_row(float *row, size_t width, parabola *envelope) {
    size_t count = 0;
    for (size_t column = 0; column < width; column++) {
        parabola next = {(double)column, cairn_square(row[column]), -INFINITY};
        for (; count > 0; count--) {
            const parabola *last = &envelope[count - 1];
            next.lowest_from = (next.column + last->column +
                                (next.height - last->height) / (next.column - last->column)) /
                               2;
            if (next.lowest_from > last->lowest_from)
                break;
        }
        envelope[count++] = next;
    }
    for (size_t column = width; column-- > 0;) {
        while (count > 1 && envelope[count - 1].lowest_from > (double)column)
            count--;
        const parabola *lowest = &envelope[count - 1];
        row[column] = (float)sqrt(cairn_square((double)column - lowest->column) + lowest->height);
    }
}

static bool measure_clearance(cairn_raster *grid) {
    parabola *envelope = calloc(grid->width, sizeof *envelope);
    if (!envelope)
        return false;
    sweep_columns(grid);
    for (size_t row = 0; row < grid->height; row++)
        sweep_row(grid->values + row * grid->width, grid->width, envelope);
    free(envelope);
    /* To the obstacle's edge, not its centre. */
    for (size_t i = 0; i < grid->width * grid->height; i++)
        grid->values[i] = fmaxf(0, grid->values[i] - 0.5F) * (float)grid->resolution;
    return true;
}

static void keep_clear_of(cairn_terrain *self, const cairn_neighbour *other) {
    cairn_raster *grid = &self->clearance;
    const double reach = other->radius + self->easy_clearance;
    /* Row by row, passing over those that are out of reach. */
    for (size_t first = 0; first < grid->width * grid->height; first += grid->width) {
        if (fabs(cairn_raster_centre(grid, first).y - other->position.y) > reach)
            continue;
        for (size_t cell = first; cell < first + grid->width; cell++) {
            const double gap =
                cairn_distance(cairn_raster_centre(grid, cell), other->position) - other->radius;
            grid->values[cell] = fminf(grid->values[cell], (float)fmax(gap, 0));
        }
    }
}

/* Unlike an obstacle, a hazard can have a rover in it. So its clearance does not drop to nothing at
 * the rim, but slopes from the centre, and leads the rover out. */
static double clearance_by(const cairn_terrain *self, const cairn_hazard *hazard, double distance) {
    const double rim = hazard->radius + self->least_clearance;
    return distance < rim ? self->least_clearance * distance / rim : distance - hazard->radius;
}

/* Lowers a row of `clearances`, which begins at cell `first`, to what the hazard leaves. */
static void lower_row(const cairn_terrain *self, const cairn_hazard *hazard, size_t first,
                      float *clearances) {
    const cairn_raster *grid = &self->clearance;
    const cairn_point start = cairn_raster_centre(grid, first);
    const double reach = hazard->radius + self->easy_clearance;
    if (fabs(start.y - hazard->centre.y) > reach)
        return;
    const double middle = (hazard->centre.x - start.x) / grid->resolution;
    const double side = reach / grid->resolution, width = (double)grid->width;
    const size_t end = (size_t)cairn_clamp(middle + side + 1, 0, width);
    for (size_t column = (size_t)cairn_clamp(middle - side, 0, width); column < end; column++) {
        const double distance =
            cairn_distance(cairn_raster_centre(grid, first + column), hazard->centre);
        clearances[column] = fminf(clearances[column], (float)clearance_by(self, hazard, distance));
    }
}

static bool keep_out_of_hazards(cairn_terrain *self, const cairn_terrain_request *request) {
    cairn_raster *grid = &self->clearance;
    float *left = malloc(grid->width * sizeof *left);
    for (size_t first = 0; left && first < grid->width * grid->height; first += grid->width) {
        for (size_t column = 0; column < grid->width; column++)
            left[column] = FAR;
        for (size_t i = 0; i < request->hazards.count; i++)
            lower_row(self, &request->hazards.at[i], first, left);
        for (size_t column = 0; column < grid->width; column++) {
            float *clearance = &grid->values[first + column];
            /* The slope must not hide an obstacle that stands on it. */
            const bool hidden = left[column] < request->radius && *clearance < request->radius;
            *clearance =
                hidden ? fminf(*clearance, left[column]) / 100 : fminf(*clearance, left[column]);
        }
    }
    free(left);
    return left != NULL;
}

static double escape_distance(const cairn_terrain *self, const cairn_terrain_request *request) {
    const double depth = fmax(0, -cairn_hazards_gap(request->hazards, request->rover));
    /* The straight way out may be blocked. */
    return self->least_clearance + 2 * self->occupancy.resolution + 3 * depth;
}

cairn_status cairn_terrain_survey(cairn_terrain *self, const cairn_terrain_request *request) {
    cairn_terrain_release(self);
    const double odds = OBSTACLE_ODDS * request->atlas->prior / (1 - request->atlas->prior);
    self->obstacle_above = (float)(odds / (1 + odds));
    self->area = request->area;
    self->least_clearance = request->radius + LEAST_MARGIN;
    self->easy_clearance = request->radius + EASY_MARGIN;
    cairn_status status = cairn_atlas_window(request->atlas, request->window, &self->occupancy);
    if (status == CAIRN_OK)
        status = cairn_raster_cover(&self->clearance, request->window, planning_cell(request));
    if (status != CAIRN_OK)
        return status;
    if (cairn_hazards_gap(request->hazards, request->rover) < 0)
        erase_own_outline(self, request);
    mark_obstacles(self);
    if (!measure_clearance(&self->clearance))
        return CAIRN_NO_MEMORY;
    for (size_t i = 0; i < request->neighbour_count; i++)
        keep_clear_of(self, &request->neighbours[i]);
    self->escape = escape_distance(self, request);
    return request->hazards.count == 0 || keep_out_of_hazards(self, request) ? CAIRN_OK
                                                                             : CAIRN_NO_MEMORY;
}

void cairn_terrain_release(cairn_terrain *self) {
    cairn_raster_release(&self->occupancy);
    cairn_raster_release(&self->clearance);
    *self = (cairn_terrain){0};
}

double cairn_terrain_clearance(const cairn_terrain *self, cairn_point point) {
    const float clearance = cairn_raster_at(&self->clearance, point);
    return isnan(clearance) ? INFINITY : clearance;
}

double cairn_terrain_clearance_along(const cairn_terrain *self, cairn_point from, cairn_point to) {
    const int steps =
        1 + (int)fmin(2 * cairn_distance(from, to) / self->clearance.resolution, 4 * LONGEST_SIDE);
    double least = INFINITY;
    for (int step = 0; step <= steps; step++) {
        const double share = (double)step / steps;
        const cairn_point point = {from.x + share * (to.x - from.x),
                                   from.y + share * (to.y - from.y)};
        least = fmin(least, cairn_terrain_clearance(self, point));
    }
    return least;
}

bool cairn_terrain_is_open_between(const cairn_terrain *self, cairn_point from, cairn_point to,
                                   double short_by) {
    const double length = cairn_distance(from, to) - short_by, bearing = cairn_bearing(from, to);
    const int steps = (int)fmin(ceil(4 * length / self->occupancy.resolution), 4 * LONGEST_SIDE);
    for (int step = 1; step <= steps; step++)
        if (cairn_raster_at(&self->occupancy,
                            cairn_point_along(from, bearing, length * step / steps)) >
            self->obstacle_above)
            return false;
    return true;
}

double cairn_terrain_cost(const cairn_terrain *self, double clearance) {
    if (clearance >= self->easy_clearance)
        return 1;
    const double squeeze = (self->easy_clearance - clearance) / (EASY_MARGIN - LEAST_MARGIN);
    return 1 + (TIGHTEST_COST - 1) * cairn_square(squeeze);
}

bool cairn_terrain_allows(const cairn_terrain *self, cairn_point from, cairn_point to) {
    if (cairn_box_holds(self->area, from) && !cairn_box_holds(self->area, to))
        return false;
    const double clearance = cairn_terrain_clearance(self, to);
    return clearance >= self->least_clearance || clearance >= cairn_terrain_clearance(self, from);
}
