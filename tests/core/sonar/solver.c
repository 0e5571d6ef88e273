#include "core/sonar/solver.h"

#include "core/sonar/baselines.h"
#include "tests/core/sonar/hall.h"
#include "tests/unit/unit.h"

enum { COUNT = 60 * RING };

static const cairn_box walls = {-3.02, -0.83, 3.02, 0.87};
static const cairn_sonar_model usual = {0};

static cairn_sonar_reading readings[COUNT];
static cairn_sonar_verdict verdicts[COUNT];
static bool dropouts[COUNT];
static cairn_raster map;

static void blank_map(void) {
    cairn_raster_release(&map);
    ASSERT(cairn_raster_cover(&map, (cairn_box){-8, -6, 8, 6}, 0.05) == CAIRN_OK);
}

static void solve_on_map(cairn_sonar_model model, size_t count) {
    const cairn_sonar_batch batch = {readings, count, count, verdicts};
    ASSERT(cairn_sonar_solve(model, batch, &map) == CAIRN_OK);
}

static void solve(cairn_sonar_model model, size_t count) {
    blank_map();
    solve_on_map(model, count);
}

static float at(double x, double y) {
    return cairn_raster_at(&map, (cairn_point){x, y});
}

/* The share of the north wall that is marked, within a cell. */
static double wall_kept(void) {
    double kept = 0;
    for (int i = -50; i < 50; i++) {
        float best = -INFINITY;
        for (int near = 0; near < 9; near++)
            best = fmaxf(best,
                         at((i + near % 3 - 1) * 0.05, walls.y_max + (near - near % 3 - 3) / 60.0));
        kept += best > 0;
    }
    return kept / 100;
}

TEST(one_echo_marks_its_arc_and_clears_its_sector) {
    readings[0] = reading_from(0, 0, 0, 2);
    solve(usual, 1);
    ASSERT(at(2.01, 0.01) > 0.5 && at(1.5, 0.01) < -0.7 && isnan(at(2.2, 0)) && isnan(at(1, 1)));
}

/* The paper's figure 2. */
TEST_EACH(an_echo_inside_a_sector_casts_doubt_on_its_arc, 2) {
    const cairn_sonar_model model = {.area_prior = (cairn_area_prior)turn, .dropout = 0.1};
    readings[0] = reading_from(0, 0, 0, 2);
    solve(model, 1);
    const float arc_alone = at(2.01, 0.01), dropout_alone = verdicts[0].dropout;
    readings[1] = reading_from(1.2, -0.6, CAIRN_PI / 2, 0.6);
    solve(model, 2);
    ASSERT(at(2.01, 0.01) < arc_alone && verdicts[0].dropout > dropout_alone);
}

TEST(the_linear_prior_gives_the_closed_form_for_one_reading) {
    readings[0] = reading_from(0, 0, 0, 3);
    solve((cairn_sonar_model){.area_prior = CAIRN_AREA_LINEAR, .dropout = 0.1}, 1);
    const double arc = 0.3 + 0.5 * BEAM * 3 * 0.1, sector = 0.8;
    const double clear = (1 - sector) * (arc * 0.9 + (1 - arc) * 0.035);
    ASSERT_NEAR(verdicts[0].dropout, sector * 0.1 / (sector * 0.1 + clear), 0.01);
}

TEST_EACH(walls_survive_dropouts_that_erase_them_from_independent_cells, 3) {
    hall_drive(&(hall){walls, 0.44, cairn_random_seeded((uint64_t)turn)}, readings, dropouts,
               COUNT);
    solve(usual, COUNT);
    ASSERT(wall_kept() > 0.9);
    for (int i = -25; i < 25; i++)
        ASSERT(at(i * 0.1, 0.5) < -0.7 && !(at(i * 0.1, 1.5) < -0.7));
    double wrong = 0, missed = 0;
    for (size_t i = 0; i < COUNT; i++) {
        wrong += dropouts[i] != (verdicts[i].dropout > 0.5);
        missed += dropouts[i];
    }
    ASSERT(missed > COUNT / 5.0 && wrong < COUNT / 20.0);

    const cairn_sonar_batch batch = {readings, COUNT, COUNT, NULL};
    ASSERT(cairn_sonar_baseline(CAIRN_SONAR_INDEPENDENT, batch, &map) == CAIRN_OK);
    ASSERT(wall_kept() < 0.3);
}

TEST(each_sensors_rate_is_learned) {
    hall_drive(&(hall){walls, 1.5, dice}, readings, NULL, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        readings[i].sensor %= 4;
        if (readings[i].sensor == 3 && readings[i].range < 3.5 && pick(2))
            readings[i].range += (float)uniform(0.5, 1.4);
    }
    solve(usual, COUNT);
    ASSERT_NEAR(verdicts[0].rate, 0, 0.08);
    ASSERT_NEAR(verdicts[3].rate, 0.45, 0.1);
}

TEST(missing_echoes_clear_open_ground_and_mark_nothing) {
    for (size_t i = 0; i < COUNT; i++)
        readings[i] = reading_from(uniform(-2, 2), uniform(-0.5, 0.5), uniform(-4, 4), HEARING);
    solve(usual, COUNT);
    ASSERT(at(0, 3) < -2 && at(5, 0) < -2);
    for (size_t cell = 0; cell < map.width * map.height; cell++)
        ASSERT(!(map.values[cell] > 0));
}

TEST(the_ground_under_the_rover_is_free_whatever_is_heard_there) {
    readings[0] = reading_from(0, 0, 0, 1);
    readings[1] = reading_from(1, 0, 2, 1);
    readings[1].radius = 0.15F;
    solve(usual, 2);
    ASSERT(at(1.01, 0.01) == -CAIRN_SONAR_SUREST && at(0.99, -0.18) > 0);
}

static void draw_a_wall_across(double x, float log_odds) {
    blank_map();
    for (int i = -20; i < 20; i++)
        map.values[cairn_raster_cell(&map, (cairn_point){x, i * 0.05 + 0.01})] = log_odds;
}

TEST(a_wall_that_is_known_beforehand_explains_a_dropout) {
    readings[0] = reading_from(0, 0, 0, 2);
    draw_a_wall_across(1.01, 3);
    solve_on_map(usual, 1);
    ASSERT(verdicts[0].dropout > 0.99 && fabsf(at(2.01, 0.01)) < 0.05);
}

TEST(readings_remove_a_known_wall_that_has_gone) {
    hall_drive(&(hall){walls, 1.5, dice}, readings, NULL, COUNT);
    draw_a_wall_across(1.01, 3);
    solve_on_map(usual, COUNT);
    for (int i = -5; i <= 5; i++)
        ASSERT(3 + at(1.01, i * 0.1) < -1);
}

TEST(readings_outside_the_network_are_judged_by_its_map) {
    hall_drive(&(hall){walls, 1.5, dice}, readings, NULL, COUNT - 2);
    readings[COUNT - 2] = reading_from(0, 0, CAIRN_PI / 2, walls.y_max);
    readings[COUNT - 1] = reading_from(0, 0, CAIRN_PI / 2, 2);
    blank_map();
    const cairn_sonar_batch batch = {readings, COUNT - 2, COUNT, verdicts};
    ASSERT(cairn_sonar_solve(usual, batch, &map) == CAIRN_OK);
    ASSERT(verdicts[COUNT - 2].dropout < 0.1 && verdicts[COUNT - 1].dropout > 0.9);
    ASSERT(isnan(at(0, 2)));
}
