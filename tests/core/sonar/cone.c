#include "core/sonar/cone.h"

#include "tests/core/sonar/hall.h"
#include "tests/unit/unit.h"

enum { SIDE = 60, OUTSIDE = 0, SECTOR, ARC };

static const cairn_raster frame = {{-3, -3}, 0.1, SIDE, SIDE, NULL};

static void paint(const cairn_cone *cone, int *parts) {
    for (int part = SECTOR; part <= ARC; part++) {
        const cairn_run *runs = part == SECTOR ? cone->sector : cone->arc;
        for (size_t i = 0; i < (part == SECTOR ? cone->sector_count : cone->arc_count); i++)
            for (uint32_t cell = runs[i].first; cell < runs[i].end; cell++) {
                ASSERT(cell < SIDE * SIDE && parts[cell] == OUTSIDE);
                parts[cell] = part;
            }
    }
}

/* By the cell's distance from the apex, and how far it lies inside the nearer side. */
static int part_of(const cairn_sonar_reading *reading, cairn_point place) {
    const double distance = cairn_distance(reading->apex, place) / frame.resolution;
    const double off = cairn_angle_wrap(cairn_bearing(reading->apex, place) - reading->theta);
    const double half = fmin(reading->beam, CAIRN_PI) / 2,
                 range = reading->range / frame.resolution;
    const double inside = distance * fmin(cos(off), fmin(sin(half - off), sin(half + off)));
    if (distance < range - 1)
        return inside > 0.25 ? SECTOR : OUTSIDE;
    return reading->echo && distance < range + 1 && inside > -0.5 ? ARC : OUTSIDE;
}

TEST(runs_hold_the_cells_that_a_test_of_each_finds) {
    static cairn_cone cone;
    for (int trial = 0; trial < 400; trial++) {
        const double theta = trial % 4 ? uniform(-4, 4) : (double)pick(4) * CAIRN_PI / 2;
        cairn_sonar_reading reading =
            reading_from(uniform(-4, 4), uniform(-4, 4), theta, uniform(0.4, 6));
        reading.beam = trial % 3 ? (float)uniform(0.2, 1) : (float)uniform(1, 6);
        int parts[SIDE * SIDE] = {0};
        cairn_cone_trace(&cone, &reading, &frame);
        paint(&cone, parts);
        for (size_t cell = 0; cell < (size_t)SIDE * SIDE; cell++) {
            const cairn_point place = cairn_raster_centre(&frame, cell);
            ASSERT(parts[cell] == part_of(&reading, place));
            ASSERT(!parts[cell] ||
                   cairn_box_holds(cairn_cone_bounds(&reading, frame.resolution), place));
        }
    }
}

TEST(a_beam_of_no_width_has_an_arc_at_its_range_and_none_behind_it) {
    static cairn_cone cone;
    for (int trial = 0; trial < 200; trial++) {
        cairn_sonar_reading reading =
            reading_from(uniform(-1, 1), uniform(-1, 1), uniform(-4, 4), uniform(0.3, 1.5));
        reading.beam = 0;
        int parts[SIDE * SIDE] = {0};
        cairn_cone_trace(&cone, &reading, &frame);
        paint(&cone, parts);
        ASSERT(cone.arc_count > 0);
        const cairn_point end = cairn_point_along(reading.apex, reading.theta, reading.range);
        for (size_t cell = 0; cell < (size_t)SIDE * SIDE; cell++)
            ASSERT(parts[cell] != ARC ||
                   cairn_distance(end, cairn_raster_centre(&frame, cell)) < 0.15);
    }
}

TEST(the_body_is_the_cells_well_inside_its_circle) {
    static cairn_cone cone;
    cairn_sonar_reading reading = reading_from(1.03, -0.51, 0, 1);
    reading.body_x = -0.3F;
    reading.radius = 0.42F;
    int parts[SIDE * SIDE] = {0};
    cairn_cone_trace_body(&cone, &reading, &frame);
    paint(&cone, parts);
    for (size_t cell = 0; cell < (size_t)SIDE * SIDE; cell++)
        ASSERT(parts[cell] == (cairn_distance((cairn_point){0.73, -0.51},
                                              cairn_raster_centre(&frame, cell)) < 0.37));
}
