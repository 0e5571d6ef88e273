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

/* A line through the apex, with the cone on one side. It crosses the row `dy` from the apex at an
 * offset of slope * dy, and moves by `shift` along it for each cell that it is moved outwards. */
typedef struct {
    double slope, shift;
} side;

/* A cone in the frame's cells, where cell centres have whole coordinates. */
typedef struct {
    cairn_point apex;
    double inner, outer;
    size_t side_count; /* A disc has none. */
    side sides[3];     /* The beam's edges, and a line across it for a beam too narrow to close. */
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

static side side_facing(double inward) {
    const double across = cos(inward); /* Never exactly 0. */
    return (side){-sin(inward) / across, -1 / across};
}

/* The offsets along a row that lie within `spill` of the beam. */
static inline interval between_sides(const wedge *self, double dy, double spill) {
    interval inside = {-INFINITY, INFINITY};
    for (const side *line = self->sides; line < self->sides + self->side_count; line++) {
        const double edge = line->slope * dy + line->shift * spill;
        inside = meet(inside,
                      line->shift < 0 ? (interval){edge, INFINITY} : (interval){-INFINITY, edge});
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
    for (int sign = -1; sign <= 1; sign += 2)
        box = cairn_box_union(
            box, cairn_box_around(cairn_point_along(apex, reading->theta + sign * half, length),
                                  ARC_DEPTH));
    const double c = cos((double)reading->theta), s = sin((double)reading->theta), edge = cos(half);
    return (cairn_box){-c > edge ? -length : box.x_min, -s > edge ? -length : box.y_min,
                       c > edge ? length : box.x_max, s > edge ? length : box.y_max};
}

void cairn_cone_trace(cairn_cone *self, const cairn_sonar_reading *reading,
                      const cairn_raster *frame) {
    const double length = length_in_cells(reading, frame->resolution);
    const double square_on = CAIRN_PI / 2 - half_beam(reading);
    const bool has_arc = reading->echo && length < CAIRN_CONE_REACH;
    const wedge shape = {in_cells(reading->apex, frame),
                         length - ARC_DEPTH,
                         has_arc ? length + ARC_DEPTH : length - ARC_DEPTH,
                         3,
                         {side_facing(reading->theta + square_on),
                          side_facing(reading->theta - square_on), side_facing(reading->theta)}};
    const cairn_box box = extent(reading, frame->resolution);
    trace_rows(self, &shape, frame, (interval){shape.apex.y + box.y_min, shape.apex.y + box.y_max});
}

void cairn_cone_trace_body(cairn_cone *self, const cairn_sonar_reading *reading,
                           const cairn_raster *frame) {
    /* A cell that the body only reaches into may hold the wall beside it. */
    const double radius = fmin(reading->radius / frame->resolution - 0.5, CAIRN_CONE_REACH);
    const wedge disc = {.apex = in_cells(body_centre(reading), frame),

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
