#include "core/base/lanes.h"

#include "tests/unit/unit.h"

TEST(exp_and_log_agree_with_the_library) {
    for (int i = 0; i < 20000; i++) {
        const float x = (float)uniform(-87, 87), y = expf(x);
        ASSERT_NEAR(lanes_exp(lanes_of(x))[i % LANES] / exp((double)x), 1, 2e-5);
        ASSERT_NEAR(lanes_log(lanes_of(y))[i % LANES], log((double)y), 2e-5);
    }
    ASSERT(lanes_log(lanes_of(1))[0] == 0);
}

TEST(a_mask_keeps_the_first_lanes) {
    const lanes kept = lanes_keep(lanes_first(3), lanes_of(2));
    ASSERT(lanes_product(kept + 1) == 27);
}

TEST(directions_agree_with_the_library) {
    for (int i = 0; i < 20000; i++) {
        const float angle = (float)uniform(-9, 9);
        const lanes_direction way = lanes_direction_of(lanes_wrap(lanes_of(angle)));
        ASSERT_NEAR(way.cos[0], cos((double)angle), 2e-6);
        ASSERT_NEAR(way.sin[0], sin((double)angle), 2e-6);
    }
}

TEST(noise_has_unit_variance_and_no_memory) {
    lane_words state = {1, 2, 3, 4, 5, 6, 7, 8};
    double sum = 0, squares = 0, products = 0, last = 0;
    for (int i = 0; i < 100000; i++) {
        const double next = lanes_noise(&state)[3];
        sum += next, squares += next * next, products += next * last;
        last = next;
    }
    ASSERT_NEAR(sum / 1e5, 0, 0.01);
    ASSERT_NEAR(squares / 1e5, 1, 0.02);
    ASSERT_NEAR(products / 1e5, 0, 0.01);
}
