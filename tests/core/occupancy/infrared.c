#include "core/occupancy/infrared.h"
#include "core/occupancy/atlas.h"
#include "tests/unit/unit.h"

#define CELL 0.25
#define MAX 2.0

static const cairn_pose sensor = {0.125, 0.125, 0};

static cairn_infrared_map new_map(void) {
    return (cairn_infrared_map){cairn_evidence_grid_create(CELL), cairn_evidence_grid_create(CELL)};
}

static void destroy(cairn_infrared_map map) {
    cairn_evidence_grid_destroy(map.evidence);
    cairn_evidence_grid_destroy(map.certainty);
}

static void sense(cairn_infrared_map map, double range, bool confirmed, double sigma, int times) {
    const cairn_infrared_reading reading = {sensor, 0.1, MAX, range, confirmed};
    for (int i = 0; i < times; i++)
        ASSERT(cairn_infrared_insert(map, &reading, 1, sigma) == CAIRN_OK);
}

/* A layer's value at a place, given from the sensor. */
static double layer_at(cairn_infrared_map map, bool entropy, double ahead, double left) {
    const cairn_evidence_grid *evidence = map.evidence, *certainty = map.certainty;
    const cairn_atlas atlas = {CELL, CAIRN_INFRARED_PRIOR, &evidence, 1, &certainty, 1};
    cairn_raster raster;
    cairn_mosaic_tally tally;
    ASSERT((entropy ? cairn_atlas_entropy(&atlas, &(cairn_box){-5, -5, 5, 5}, &raster, &tally)
                    : cairn_atlas_occupancy(&atlas, &raster, &tally)) == CAIRN_OK);
    const double value = cairn_raster_at(&raster, (cairn_point){sensor.x + ahead, sensor.y + left});
    cairn_raster_release(&raster);
    return value;
}

static double occupancy_at(cairn_infrared_map map, double ahead, double left) {
    return layer_at(map, false, ahead, left);
}

TEST(the_sensor_model_is_the_papers) {
    for (int i = 0; i < 100; i++) {
        const double r = uniform(0.4, MAX), p = uniform(0.01, 0.99);
        const double beta = 0.5 + 0.5 / pow(MAX, 4) * pow(MAX * MAX - r * r, 2);
        ASSERT_NEAR(cairn_infrared_reliability(r, MAX), beta, 1e-12);
        ASSERT_NEAR(cairn_infrared_posterior(p, beta, true),
                    beta * p / (2 * beta * p - beta - p + 1), 1e-12);
        ASSERT_NEAR(cairn_infrared_posterior(p, beta, false),
                    (1 - beta) * p / (-2 * beta * p + beta + p), 1e-12);
    }
    ASSERT(cairn_infrared_reliability(0, MAX) < 1 && cairn_infrared_reliability(3, MAX) == 0.5);
}

TEST(calibration_inverts_the_papers_fit) {
    const cairn_infrared_calibration fit = cairn_infrared_calibration_of_paper();
    for (int i = 0; i < 20; i++) {
        const double r = uniform(0.15, 2);
        ASSERT_NEAR(cairn_infrared_metres(fit, (56.61 - 7.933 * r) / (r + 0.07544)), r, 1e-12);
    }
    ASSERT(isnan(cairn_infrared_metres(fit, NAN)) && cairn_infrared_metres(fit, -8) == INFINITY);
}

TEST(one_sharp_reading_is_one_step_of_bayes_rule) {
    const cairn_infrared_map map = new_map();
    sense(map, INFINITY, false, 0, 1);
    const double beta = 0.5 + 0.5 * pow(1 - 0.25, 2);
    ASSERT_NEAR(occupancy_at(map, 1, 0), (1 - beta) * 0.2 / ((1 - beta) * 0.2 + beta * 0.8), 1e-3);
    ASSERT(isnan(occupancy_at(map, 1, 0.5)) && isnan(occupancy_at(map, -0.5, 0)));
    destroy(map);
}

TEST(only_a_confirmed_echo_marks_an_obstacle) {
    const cairn_infrared_map map = new_map();
    sense(map, 1, false, 0, 10);
    ASSERT(!(occupancy_at(map, 1, 0) > CAIRN_INFRARED_PRIOR) && occupancy_at(map, 0.5, 0) < 0.01);
    sense(map, 1, true, 0, 5);
    ASSERT(occupancy_at(map, 1, 0) > 0.95 && isnan(occupancy_at(map, 1.5, 0)));
    destroy(map);
}

TEST(an_obstacle_outlasts_a_few_passes_but_not_its_removal) {
    const cairn_infrared_map map = new_map();
    sense(map, 1, true, 0, 5);
    sense(map, INFINITY, false, 0, 10);
    ASSERT(occupancy_at(map, 1, 0) > 0.9);
    sense(map, INFINITY, false, 0, 300);
    ASSERT(occupancy_at(map, 1, 0) < 0.05);
    destroy(map);
}

TEST(overlapping_beams_are_pooled_not_counted_twice) {
    const cairn_infrared_map one = new_map(), two = new_map();
    const cairn_infrared_reading reading = {sensor, 0.1, MAX, INFINITY, false};
    sense(one, INFINITY, false, 0, 1);
    ASSERT(cairn_infrared_insert(two, (cairn_infrared_reading[]){reading, reading}, 2, 0) ==
           CAIRN_OK);
    ASSERT_NEAR(occupancy_at(two, 1, 0), occupancy_at(one, 1, 0), 1e-6);
    destroy(one);
    destroy(two);
}

TEST(a_vague_position_spreads_an_update) {
    const cairn_infrared_map sharp = new_map(), vague = new_map();
    sense(sharp, 1, true, 0, 3);
    sense(vague, 1, true, 0.3, 3);
    ASSERT(occupancy_at(vague, 1, 0) < occupancy_at(sharp, 1, 0));
    ASSERT(occupancy_at(vague, 1.25, 0.25) > CAIRN_INFRARED_PRIOR &&
           isnan(occupancy_at(sharp, 1.25, 0.25)));
    destroy(sharp);
    destroy(vague);
}

TEST(entropy_is_a_running_minimum_in_bits) {
    const cairn_infrared_map map = new_map();
    sense(map, INFINITY, false, 0, 2);
    const double p = occupancy_at(map, 1, 0), bits = -p * log2(p) - (1 - p) * log2(1 - p);
    ASSERT_NEAR(layer_at(map, true, 1, 0), bits, 1e-3);
    sense(map, 1, true, 0, 1);
    ASSERT_NEAR(occupancy_at(map, 1, 0), 0.5, 0.2);
    ASSERT_NEAR(layer_at(map, true, 1, 0), bits, 1e-3);
    ASSERT(layer_at(map, true, -4, 4) == 1);
    destroy(map);
}
