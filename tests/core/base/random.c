#include "core/base/random.h"
#include "tests/unit/unit.h"

enum { DRAWS = 100000 };

TEST(the_generator_is_splitmix64) {
    cairn_random generator = {0};
    ASSERT(cairn_random_bits(&generator) == UINT64_C(0xe220a8397b1dcdaf));
    ASSERT(cairn_random_bits(&generator) == UINT64_C(0x6e789e6aa1b965f4));
}

TEST(uniform_draws_fill_their_range_evenly) {
    int bins[10] = {0};
    for (int i = 0; i < DRAWS; i++) {
        const double draw = cairn_random_uniform(&dice, -3, 7);
        ASSERT(draw >= -3 && draw < 7);
        bins[(int)(draw + 3)]++;
    }
    for (int i = 0; i < LENGTH(bins); i++)
        ASSERT_NEAR(bins[i], DRAWS / 10.0, 400);
}

TEST(normal_draws_follow_the_error_function) {
    for (int sigmas = -2; sigmas <= 2; sigmas++) {
        double below = 0;
        for (int i = 0; i < DRAWS; i++)
            below += cairn_random_normal(&dice, 5, 3) < 5 + 3 * sigmas;
        ASSERT_NEAR(below / DRAWS, erfc(-sigmas / sqrt(2)) / 2, 0.006);
    }
}

TEST(neighbouring_seeds_are_uncorrelated) {
    cairn_random a = cairn_random_seeded(7), b = cairn_random_seeded(8);
    double product = 0;
    for (int i = 0; i < DRAWS; i++)
        product += cairn_random_normal(&a, 0, 1) * cairn_random_normal(&b, 0, 1);
    ASSERT_NEAR(product / DRAWS, 0, 0.013);
}
