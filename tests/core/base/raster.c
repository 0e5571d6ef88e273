#include "core/base/raster.h"
#include "tests/unit/unit.h"

TEST(rows_run_from_the_lowest_y) {
    cairn_raster raster = {.origin = {-1, 2}, .resolution = 0.5, .width = 3, .height = 2};
    ASSERT(cairn_raster_allocate(&raster) == CAIRN_OK);
    for (int i = 0; i < 6; i++) {
        ASSERT(isnan(raster.values[i]));
        raster.values[i] = (float)i;
    }
    ASSERT(cairn_raster_at(&raster, (cairn_point){-1, 2}) == 0);
    ASSERT(cairn_raster_at(&raster, (cairn_point){0.4, 2.1}) == 2);
    ASSERT(cairn_raster_at(&raster, (cairn_point){-0.9, 2.9}) == 3);
    const cairn_point outside[] = {{-1.01, 2}, {0.5, 2}, {0, 3}, {0, 1.99}, {NAN, 2}, {1e300, 2}};
    for (int i = 0; i < LENGTH(outside); i++)
        ASSERT(isnan(cairn_raster_at(&raster, outside[i])));
    cairn_raster_release(&raster);
}

TEST(empty_and_oversized_shapes_are_refused) {
    const size_t shapes[][2] = {{0, 1}, {1, 0}, {4097, 4096}, {SIZE_MAX / 2 + 1, 2}};
    for (int i = 0; i < LENGTH(shapes); i++) {
        cairn_raster raster = {.width = shapes[i][0], .height = shapes[i][1]};
        ASSERT(cairn_raster_allocate(&raster) == CAIRN_OVER_LIMIT);
        cairn_raster_release(&raster);
    }
}
