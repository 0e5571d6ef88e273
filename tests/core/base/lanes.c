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
