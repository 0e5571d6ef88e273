/* The junction tree against enumeration, and belief propagation against both it and plain code. */
#include <stdlib.h>

#include "core/sonar/exact.h"
#include "core/sonar/regions.h"
#include "tests/core/sonar/hall.h"
#include "tests/core/sonar/reference.h"
#include "tests/unit/unit.h"

enum { MOST = 600 };

static double probability(float log_odds) {
    return 1 / (1 + exp(-(double)log_odds));
}

/* With the paper's likelihoods, and the exponential prior. */
static cairn_sonar_network network_of(const cairn_sonar_reading *readings, size_t count,
                                      double resolution) {
    const size_t side = (size_t)(16 / resolution);
    cairn_regions *regions =
        cairn_regions_create(&(cairn_raster){{-8, -8}, resolution, side, side, NULL});
    for (size_t i = 0; i < count; i++)
        ASSERT(cairn_regions_add(regions, &readings[i]) == CAIRN_OK);
    cairn_sonar_network network;
    uint32_t *region_of = calloc(side * side, sizeof *region_of);
    ASSERT(cairn_regions_connect(regions, &network, region_of) == CAIRN_OK);
    for (size_t cell = 0; cell < side * side; cell++)
        if (region_of[cell] < network.region_count)
            network.prior[region_of[cell]] += (float)(5 * resolution * resolution);
    for (size_t i = 0; i < network.region_count; i++)
        network.prior[i] = logf(expm1f(network.prior[i]));
    for (size_t i = 0; i < count; i++)
        network.readings[i].likelihood =
            (cairn_sonar_likelihood){0.1F, 0.9F, readings[i].echo ? 0.05F : 0.9F};
    free(region_of);
    cairn_regions_destroy(regions);
    return network;
}

static cairn_sonar_network scattered(size_t count, double spread) {
    cairn_sonar_reading readings[MOST];
    for (size_t i = 0; i < count; i++)
        readings[i] = reading_from(uniform(-spread, spread), uniform(-spread, spread),
                                   uniform(0, 1.5), uniform(0.5, 1.4));
    return network_of(readings, count, 0.1);
}

static bool any_of(const cairn_run *run, const cairn_run *end, uint32_t world) {
    for (; run < end; run++)
        if (world >> run->first & ((1U << (run->end - run->first)) - 1))
            return true;
    return false;
}

/* `sums` gets each region's posterior, then each reading's dropout. */
static void enumerate(const cairn_sonar_network *network, double *sums) {
    const size_t regions = network->region_count;
    double total = 0;
    for (uint32_t world = 0; world < 1U << regions; world++) {
        double weight = 1;
        uint32_t facts = world;
        for (size_t i = 0; i < regions; i++)
            weight *= probability(world >> i & 1 ? network->prior[i] : -network->prior[i]);
        for (size_t i = 0; i < network->reading_count; i++) {
            const cairn_sonar_factor *r = &network->readings[i];
            const bool con = any_of(network->runs + r->sector, network->runs + r->arc, world);
            const bool pro = any_of(network->runs + r->arc, network->runs + r->end, world);
            weight *= con   ? r->likelihood.blocked
                      : pro ? r->likelihood.echoed
                            : r->likelihood.empty;
            facts |= (uint32_t)con << (regions + i);
        }
        total += weight;
        for (size_t i = 0; i < regions + network->reading_count; i++)
            sums[i] += facts >> i & 1 ? weight : 0;
    }
    for (size_t i = 0; i < regions + network->reading_count; i++)
        sums[i] /= total;
}

TEST(the_junction_tree_agrees_with_enumeration) {
    int compared = 0;
    while (compared < 40) {
        cairn_sonar_network network = scattered(2 + pick(4), 0.6);
        if (network.region_count <= 15) {
            double wanted[32] = {0};
            size_t solved;
            enumerate(&network, wanted);
            ASSERT(cairn_sonar_solve_small_parts(&network, &solved) == CAIRN_OK);
            ASSERT(solved == network.reading_count);
            for (size_t i = 0; i < network.region_count; i++)
                ASSERT_NEAR(probability(network.posterior[i]), wanted[i], 1e-6);
            for (size_t i = 0; i < network.reading_count; i++)
                ASSERT_NEAR(network.readings[i].dropout, wanted[network.region_count + i], 1e-6);
            compared++;
        }
        cairn_sonar_network_release(&network);
    }
}

typedef struct {
    double sum, worst, count;
} errors;

static void compare(cairn_sonar_network *network, cairn_status (*other)(cairn_sonar_network *),
                    errors *seen) {
    float *first = calloc(network->region_count, sizeof *first);
    ASSERT(cairn_sonar_propagate(network) == CAIRN_OK);
    memcpy(first, network->posterior, network->region_count * sizeof *first);
    ASSERT(other(network) == CAIRN_OK);
    for (size_t i = 0; i < network->region_count; i++) {
        const double error = fabs(probability(first[i]) - probability(network->posterior[i]));
        *seen = (errors){seen->sum + error, fmax(seen->worst, error), seen->count + 1};
    }
    free(first);
    cairn_sonar_network_release(network);
}

static cairn_status solve_exactly(cairn_sonar_network *network) {
    size_t solved;
    const cairn_status status = cairn_sonar_solve_small_parts(network, &solved);
    ASSERT(solved == network->reading_count);
    return status;
}

TEST(propagation_is_exact_for_one_reading) {
    errors seen = {0};
    for (int trial = 0; trial < 20; trial++) {
        cairn_sonar_network network = scattered(1, 1);
        compare(&network, solve_exactly, &seen);
    }
    ASSERT_NEAR(seen.worst, 0, 2e-3);
}

TEST(propagation_is_close_to_the_junction_tree_on_loops) {
    errors seen = {0};
    for (int trial = 0; trial < 60; trial++) {
        cairn_sonar_network network = scattered(8, 0.9);
        compare(&network, solve_exactly, &seen);
    }
    ASSERT_NEAR(seen.sum / seen.count, 0, 0.01);
    ASSERT_NEAR(seen.worst, 0, 0.15);
}

TEST(vectorised_propagation_agrees_with_plain_code) {
    static cairn_sonar_reading readings[MOST];
    hall_drive(&(hall){{-3, -1, 3, 1.2}, 0.6, dice}, readings, NULL, MOST);
    cairn_sonar_network network = network_of(readings, MOST, 0.05);
    errors seen = {0};
    compare(&network, propagate_plainly, &seen);
    ASSERT_NEAR(seen.sum / seen.count, 0, 1e-5);
    ASSERT_NEAR(seen.worst, 0, 0.01);
}

TEST(a_large_part_is_left_and_a_small_one_beside_it_is_solved) {
    static cairn_sonar_reading readings[MOST];
    hall_drive(&(hall){{-3, -1, 3, 1.2}, 1.5, dice}, readings, NULL, MOST - 1);
    readings[MOST - 1] = reading_from(7, 7, 3, 1);
    cairn_sonar_network network = network_of(readings, MOST, 0.1);
    size_t solved;
    ASSERT(cairn_sonar_solve_small_parts(&network, &solved) == CAIRN_OK);
    ASSERT(solved == 1 && network.readings[MOST - 1].dropout > 0);
    cairn_sonar_network_release(&network);
}
