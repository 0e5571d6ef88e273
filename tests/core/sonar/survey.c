#include "core/sonar/survey.h"

#include "core/occupancy/mosaic.h"
#include "core/sonar/solver.h"
#include "tests/core/sonar/hall.h"
#include "tests/unit/unit.h"

enum { COUNT = 400 * RING };
#define RESOLUTION 0.05

/* It crosses the borders of four patches, and its north wall runs just short of another. */
static const cairn_box walls = {-5.02, 8.03, 70.02, 9.77};
static const cairn_box everywhere = {-10, 0, 80, 16};

static cairn_sonar_reading readings[COUNT];

typedef struct {
    cairn_soundings *rovers[2];
    cairn_survey *survey;
    cairn_raster map;
} mission;

static mission start(void) {
    hall_drive(&(hall){walls, 0.5, cairn_random_seeded(1)}, readings, NULL, COUNT);
    return (mission){{cairn_soundings_create(RESOLUTION), cairn_soundings_create(RESOLUTION)},
                     cairn_survey_create(),
                     {.values = NULL}};
}

static void hear(mission *self, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        ASSERT(cairn_soundings_add(self->rovers[0], &readings[i]) == CAIRN_OK);
}

/* Returns how many patches were solved. */
static size_t draw(mission *self, double slack) {
    const cairn_soundings *rovers[] = {self->rovers[0], self->rovers[1]};
    const cairn_survey_input input = {.resolution = RESOLUTION, .rovers = rovers, .rover_count = 2};
    ASSERT(cairn_survey_update(self->survey, &input, everywhere, slack) == CAIRN_OK);
    const cairn_evidence_grid *grids[CAIRN_PATCH_LIMIT];
    const size_t count = cairn_survey_grid_count(self->survey);
    for (size_t i = 0; i < count; i++)
        grids[i] = cairn_survey_grid(self->survey, i);
    cairn_raster_release(&self->map);
    ASSERT(cairn_raster_cover(&self->map, everywhere, RESOLUTION) == CAIRN_OK);
    cairn_mosaic_fill(grids, count, CAIRN_MOSAIC_SUM, 0.5, &self->map);
    return cairn_survey_solved(self->survey);
}

static void end(mission *self) {
    cairn_soundings_destroy(self->rovers[0]);
    cairn_soundings_destroy(self->rovers[1]);
    cairn_survey_destroy(self->survey);
    cairn_raster_release(&self->map);
}

TEST(only_patches_near_new_readings_are_solved_and_the_map_is_as_if_all_were) {
    mission live = start(), whole = start();
    hear(&live, 0, COUNT - RING);
    ASSERT(draw(&live, 0) == 8);
    ASSERT(draw(&live, 0) == 0);
    hear(&live, COUNT - RING, COUNT);
    ASSERT(draw(&live, 0.1) == 0);
    ASSERT(draw(&live, 0) == 4);
    hear(&whole, 0, COUNT);
    draw(&whole, 0);
    for (size_t i = 0; i < live.map.width * live.map.height; i++)
        ASSERT(live.map.values[i] == whole.map.values[i] ||
               (isnan(live.map.values[i]) && isnan(whole.map.values[i])));
    end(&live);
    end(&whole);
}

/* Free, unknown or occupied, as an export would have it. */
static int class_of(double odds) {
    return odds < 0.5 ? -1 : odds > 1.2;
}

TEST(patches_leave_no_seams) {
    static cairn_sonar_verdict verdicts[COUNT];
    mission patched = start();
    hear(&patched, 0, COUNT);
    draw(&patched, 0);
    cairn_raster whole;
    ASSERT(cairn_raster_cover(&whole, everywhere, RESOLUTION) == CAIRN_OK);
    const cairn_sonar_batch batch = {readings, COUNT, COUNT, verdicts};
    ASSERT(cairn_sonar_solve((cairn_sonar_model){0}, batch, &whole) == CAIRN_OK);
    double known = 0, different = 0, misjudged = 0;
    for (size_t i = 0; i < whole.width * whole.height; i++) {
        const double p = patched.map.values[i];
        const int wanted = class_of(expf(whole.values[i]));
        known += wanted != 0;
        different += wanted != class_of(p / (1 - p));
    }
    for (size_t i = 0; i < COUNT; i++)
        misjudged += !(fabsf(cairn_survey_verdict(patched.survey, 0, &readings[i]).dropout -
                             verdicts[i].dropout) < 0.3);
    ASSERT_NEAR(different / known, 0, 0.02);
    ASSERT_NEAR(misjudged / COUNT, 0, 0.01);
    cairn_raster_release(&whole);
    end(&patched);
}

TEST(one_rovers_wall_explains_anothers_dropout) {
    mission both = start();
    const cairn_sonar_reading through = reading_from(0, 9, CAIRN_PI / 2, 1.8);
    ASSERT(cairn_soundings_add(both.rovers[1], &through) == CAIRN_OK);
    draw(&both, 0);
    ASSERT(cairn_survey_verdict(both.survey, 1, &through).dropout < 0.5);
    hear(&both, 0, COUNT / 8);
    draw(&both, 0);
    ASSERT(cairn_survey_verdict(both.survey, 1, &through).dropout > 0.95);
    ASSERT(isnan(cairn_survey_verdict(both.survey, 0, &through).dropout));
    end(&both);
}

TEST(readings_scattered_past_the_limit_do_not_push_the_real_map_out) {
    mission wild = start();
    hear(&wild, 0, COUNT / 8);
    for (int i = 1; i <= 2 * CAIRN_PATCH_LIMIT; i++) {
        const cairn_sonar_reading far = reading_from(-256.0 * i, 0, 0, 1);
        ASSERT(cairn_soundings_add(wild.rovers[1], &far) == CAIRN_OK);
    }
    draw(&wild, 0);
    ASSERT(cairn_survey_left_off(wild.survey) > CAIRN_PATCH_LIMIT);
    ASSERT(cairn_raster_at(&wild.map, (cairn_point){0, 9}) < 0.1);
    end(&wild);
}
