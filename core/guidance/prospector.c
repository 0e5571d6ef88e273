#include "core/guidance/prospector.h"

#include <math.h>
#include <stdlib.h>

#include "core/guidance/flood.h"
#include "core/guidance/plan.h"

#define PLACE_SPACING 0.5 /* m, at least */
#define SIDE_LIMIT 256.0  /* places */
#define NEAR_TIE 0.9      /* Of the greatest worth. */
#define ELBOW_ROOM 5.0    /* m. Nearer to another rover's goal, a place is worth less. */
#define SHUNNED 1.0       /* m round a place that could not be reached */

typedef struct {
    double worth;
    double way; /* Its cost in metres; infinite for a place that is not wanted, or has none. */
} appraisal;

static size_t places_along(double length) {
    return (size_t)cairn_clamp(floor(length / PLACE_SPACING), 1, SIDE_LIMIT);
}

static bool lay_out_places(cairn_prospector *self) {
    self->columns = places_along(self->area.x_max - self->area.x_min);
    self->rows = places_along(self->area.y_max - self->area.y_min);
    self->spent = calloc(self->columns * self->rows, sizeof *self->spent);
    return self->spent != NULL;
}

static cairn_point place_at(const cairn_prospector *self, size_t index) {
    const cairn_box area = self->area;
    const size_t column = index % self->columns, row = index / self->columns;
    return (cairn_point){
        area.x_min + (area.x_max - area.x_min) * ((double)column + 0.5) / (double)self->columns,
        area.y_min + (area.y_max - area.y_min) * ((double)row + 0.5) / (double)self->rows};
}

static void spend_round(cairn_prospector *self, cairn_point centre, double distance) {
    for (size_t i = 0; i < self->columns * self->rows; i++)
        self->spent[i] |= cairn_distance(place_at(self, i), centre) <= distance;
}

static cairn_box box_in(cairn_pose frame, cairn_box box) {
    cairn_box bounds = cairn_box_nowhere();
    for (int i = 0; i < 4; i++) {
        const cairn_point corner = {i % 2 ? box.x_max : box.x_min, i / 2 ? box.y_max : box.y_min};
        bounds = cairn_box_union(bounds, cairn_box_around(cairn_point_in(frame, corner), 0));
    }
    return bounds;
}

/* Other rovers are left out: they will have moved. */
static cairn_status flood_area(cairn_flood *flood, const cairn_situation *now, cairn_box area,
                               double radius) {
    const cairn_point here = cairn_position(now->pose);
    const double rim = 1 + radius;
    const cairn_box rimmed = {area.x_min - rim, area.y_min - rim, area.x_max + rim,
                              area.y_max + rim};
    const cairn_box window = cairn_box_overlap(cairn_box_union(rimmed, cairn_box_around(here, rim)),
                                               cairn_box_around(here, cairn_widest_margin(now)));
    cairn_terrain terrain = {0};
    cairn_status status = cairn_terrain_survey(
        &terrain, &(cairn_terrain_request){now->atlas, window, area, radius, NULL, 0, now->hazards,
                                           cairn_position(now->pose)});
    if (status == CAIRN_OK)
        status = cairn_flood_from(flood, &terrain, here, NULL);
    cairn_terrain_release(&terrain);
    return status;
}

/* Beyond the flood, the ground is hoped to be open. */
static double way_to(const cairn_flood *flood, cairn_point goal) {
    return cairn_raster_cell(&flood->cost, goal) == CAIRN_NO_CELL
               ? cairn_distance(flood->start, goal)
               : cairn_flood_cost(flood, goal);
}

/* From 1 for a goal that is clear of other rovers' to 0 for one that is taken, or stood on. */
static double elbow_room(const cairn_situation *now, double radius, cairn_point goal) {
    double room = 1;
    for (size_t i = 0; i < now->neighbour_count; i++) {
        const cairn_neighbour *other = &now->neighbours[i];
        if (cairn_distance(other->position, goal) < radius + other->radius + PLACE_SPACING)
            return 0;
        if (other->has_goal)
            room = fmin(room, cairn_distance(other->goal, goal) / ELBOW_ROOM);
    }
    return room;
}

static appraisal appraise(const cairn_prospector *self, const cairn_uncertainty *field,
                          const cairn_situation *now, const cairn_flood *flood, size_t index) {
    const cairn_point place = place_at(self, index), goal = cairn_point_in(field->frame, place);
    const float known = cairn_raster_at(&field->share, place);
    const double share = isnan(known) ? 1 : fmin(known, 1);
    if (self->spent[index] || share <= self->until)
        return (appraisal){0, INFINITY};
    return (appraisal){share * elbow_room(now, self->radius, goal), way_to(flood, goal)};
}

/* The nearest of those that are worth about the most. */
static bool choose_place(cairn_prospector *self, const cairn_uncertainty *field,
                         const cairn_situation *now, const cairn_flood *flood) {
    double most = 0, shortest = INFINITY;
    for (size_t i = 0; i < self->columns * self->rows; i++) {
        const appraisal place = appraise(self, field, now, flood, i);
        if (isfinite(place.way))
            most = fmax(most, place.worth);
    }
    for (size_t i = 0; i < self->columns * self->rows; i++) {
        const appraisal place = appraise(self, field, now, flood, i);
        if (place.worth >= NEAR_TIE * most && place.way < shortest) {
            shortest = place.way;
            self->chosen = i;
        }
    }
    return isfinite(shortest);
}

cairn_status cairn_prospector_choose(cairn_prospector *self, const cairn_uncertainty *field,
                                     const cairn_situation *now, cairn_errand *errand,
                                     bool *found) {
    *found = false;
    if (!self->spent && !lay_out_places(self))
        return CAIRN_NO_MEMORY;
    /* It is at these already, and would not move for them. */
    spend_round(self, cairn_point_from(field->frame, cairn_position(now->pose)),
                cairn_arrival_distance(self->radius));
    const cairn_box area = box_in(field->frame, self->area);
    cairn_flood flood = {0};
    const cairn_status status = flood_area(&flood, now, area, self->radius);
    *found = status == CAIRN_OK && choose_place(self, field, now, &flood);
    cairn_flood_release(&flood);
    if (*found) {
        self->spent[self->chosen] = true;
        *errand = (cairn_errand){.goal = cairn_point_in(field->frame, place_at(self, self->chosen)),
                                 .area = area};
    }
    /* A rover so far out that no raster can hold it simply has no way. */
    return status == CAIRN_OVER_LIMIT ? CAIRN_OK : status;
}

void cairn_prospector_give_up(cairn_prospector *self) {
    spend_round(self, place_at(self, self->chosen), SHUNNED);
}

void cairn_prospector_release(cairn_prospector *self) {
    free(self->spent);
    self->spent = NULL;
}
