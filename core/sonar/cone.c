#include "core/sonar/cone.h"

#include <math.h>

/* In cells. The arc lies this far on each side of the range. */
#define ARC_DEPTH 1.0
/* And this far outside the beam, so that even a narrow beam's arc has a cell. */
#define ARC_SPILL 0.5
/* The sector keeps this far inside it, since a cell on its edge may hold a wall that it missed. */
#define SECTOR_INSET 0.25

/* A row takes as much work as this many cells, however short it is. */
#define ROW_LOAD 8

/* A cone in the frame's cells, where cell centres have whole coordinates. */
typedef struct {
    cairn_point apex;
    cairn_point inward[3]; /* The normals of its two sides, and its axis. */
    bool whole;            /* A disc, which has none. */
    double inner, outer;
} wedge;

typedef struct {
    double low, high;
} interval;

static double half_beam(const cairn_sonar_reading *reading) {
    return fmin(reading->beam, CAIRN_PI) / 2;
}

static double length_in_cells(const cairn_sonar_reading *reading, double cell) {
    return fmin(reading->range / cell, CAIRN_CONE_REACH);
}

static cairn_point in_cells(cairn_point point, const cairn_raster *frame) {
    return (cairn_point){(point.x - frame->origin.x) / frame->resolution - 0.5,
                         (point.y - frame->origin.y) / frame->resolution - 0.5};
}

static cairn_point body_centre(const cairn_sonar_reading *reading) {
    return (cairn_point){reading->apex.x + reading->body_x, reading->apex.y + reading->body_y};
}

static inline interval meet(interval a, interval b) {
    return (interval){a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
}

/* The offsets along a row, `dy` from the apex, that lie within `spill` of the beam. */
static inline interval between_sides(const wedge *self, double dy, double spill) {
    interval inside = {-INFINITY, INFINITY};
    for (int side = 0; side < 3 && !self->whole; side++) {
        const cairn_point normal = self->inward[side];
        const double edge = -(spill + normal.y * dy) / (normal.x == 0 ? 1e-300 : normal.x);
        inside =
            meet(inside, normal.x >= 0 ? (interval){edge, INFINITY} : (interval){-INFINITY, edge});
    }
    return inside;
}

/* Adds the row's cells from x = low up to x = high, if there are any. */
static inline void add_run(cairn_run *runs, size_t *count, const cairn_raster *frame, size_t row,
                           double x, interval offsets) {
    const interval part =
        meet((interval){x + offsets.low, x + offsets.high}, (interval){0, (double)frame->width});
    if (!(part.low < part.high))
        return;
    uint32_t first = (uint32_t)part.low, end = (uint32_t)part.high;
    first += first < part.low;
    end += end < part.high;
    const uint32_t start = (uint32_t)(row * frame->width);
    runs[*count] = (cairn_run){start + first, start + end};
    *count += first < end;
}

static double half_chord(double radius, double dy) {
    return radius > fabs(dy) ? sqrt(radius * radius - dy * dy) : 0;
}

static void trace_row(cairn_cone *self, const wedge *shape, const cairn_raster *frame, size_t row) {
    const double x = shape->apex.x, dy = (double)row - shape->apex.y;
    const double inner = half_chord(shape->inner, dy), outer = half_chord(shape->outer, dy);
    add_run(self->sector, &self->sector_count, frame, row, x,
            meet(between_sides(shape, dy, -SECTOR_INSET), (interval){-inner, inner}));
    const interval beam = between_sides(shape, dy, ARC_SPILL);
    add_run(self->arc, &self->arc_count, frame, row, x, meet(beam, (interval){-outer, -inner}));
    add_run(self->arc, &self->arc_count, frame, row, x, meet(beam, (interval){inner, outer}));
}

static void trace_rows(cairn_cone *self, const wedge *shape, const cairn_raster *frame,
                       interval rows) {
    self->sector_count = self->arc_count = 0;
    rows = meet((interval){ceil(rows.low), floor(rows.high)},
                (interval){0, (double)frame->height - 1});
    if (rows.low <= rows.high)
        for (size_t row = (size_t)rows.low; row <= (size_t)rows.high; row++)
            trace_row(self, shape, frame, row);
}

/* Of the cone alone, in cells from its apex. */
static cairn_box extent(const cairn_sonar_reading *reading, double cell) {
    const double length = length_in_cells(reading, cell) + ARC_DEPTH, half = half_beam(reading);
    const cairn_point apex = {0, 0};
    cairn_box box = cairn_box_around(apex, ARC_DEPTH);
    for (int side = -1; side <= 1; side += 2)
        box = cairn_box_union(
            box, cairn_box_around(cairn_point_along(apex, reading->theta + side * half, length),
                                  ARC_DEPTH));
    const double c = cos((double)reading->theta), s = sin((double)reading->theta), edge = cos(half);
    return (cairn_box){-c > edge ? -length : box.x_min, -s > edge ? -length : box.y_min,
                       c > edge ? length : box.x_max, s > edge ? length : box.y_max};
}

void cairn_cone_trace(cairn_cone *self, const cairn_sonar_reading *reading,
                      const cairn_raster *frame) {
    const double length = length_in_cells(reading, frame->resolution);
    const double right = reading->theta - half_beam(reading);
    const double left = reading->theta + half_beam(reading);
    const bool has_arc = reading->echo && length < CAIRN_CONE_REACH;
    const wedge shape = {in_cells(reading->apex, frame),
                         {{-sin(right), cos(right)},
                          {sin(left), -cos(left)},
                          cairn_point_along((cairn_point){0, 0}, reading->theta, 1)},
                         false,
                         length - ARC_DEPTH,
                         has_arc ? length + ARC_DEPTH : length - ARC_DEPTH};
    const cairn_box box = extent(reading, frame->resolution);
    trace_rows(self, &shape, frame, (interval){shape.apex.y + box.y_min, shape.apex.y + box.y_max});
}

void cairn_cone_trace_body(cairn_cone *self, const cairn_sonar_reading *reading,
                           const cairn_raster *frame) {
    /* A cell that the body only reaches into may hold the wall beside it. */
    const double radius = fmin(reading->radius / frame->resolution - 0.5, CAIRN_CONE_REACH);
    const wedge disc = {.apex = in_cells(body_centre(reading), frame),
                        .whole = true,
                        .inner = radius,
                        .outer = radius};
    trace_rows(self, &disc, frame, (interval){disc.apex.y - radius, disc.apex.y + radius});
}

cairn_box cairn_cone_bounds(const cairn_sonar_reading *reading, double cell) {
    const cairn_box box = extent(reading, cell);
    const cairn_point apex = reading->apex;
    return cairn_box_union(
        (cairn_box){apex.x + box.x_min * cell, apex.y + box.y_min * cell, apex.x + box.x_max * cell,
                    apex.y + box.y_max * cell},
        cairn_box_around(body_centre(reading), fmin(reading->radius, CAIRN_CONE_REACH * cell)));
}

double cairn_cone_load(const cairn_sonar_reading *reading, double cell) {
    const double length = length_in_cells(reading, cell) + 2 * ARC_DEPTH;
    return half_beam(reading) * length * length + ROW_LOAD * length;
}
